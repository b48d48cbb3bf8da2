import type { Processor } from '../../src/services/jobs/processor';
import { closeProcessor } from './close';
import { deadlineProcessor } from './deadline';
import { monitorProcessor } from './monitor';
import { recalculationProcessor } from './recalculation';

export const capitalProcessors: readonly Processor[] = [
  closeProcessor,
  deadlineProcessor,
  monitorProcessor,
  recalculationProcessor,
];
