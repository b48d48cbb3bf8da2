import type { Processor } from '../src/services/jobs/processor';

export const projectionProcessors: readonly Processor[] = [];
