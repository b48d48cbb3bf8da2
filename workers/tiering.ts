import type { Processor } from '../src/services/jobs/processor';

export const tieringProcessors: readonly Processor[] = [];
