import type { Processor } from '../src/services/jobs/processor';

export const reportingProcessors: readonly Processor[] = [];
