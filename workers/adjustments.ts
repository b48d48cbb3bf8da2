import type { Processor } from '../src/services/jobs/processor';

export const adjustmentProcessors: readonly Processor[] = [];
