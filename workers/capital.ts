import type { Processor } from '../src/services/jobs/processor';

export const capitalProcessors: readonly Processor[] = [];
