import type { Processor } from '../src/services/jobs/processor';

export const approvalProcessors: readonly Processor[] = [];
