import type { Processor } from '../src/services/jobs/processor';

export const marginProcessors: readonly Processor[] = [];
