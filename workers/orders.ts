import type { Processor } from '../src/services/jobs/processor';

export const orderProcessors: readonly Processor[] = [];
