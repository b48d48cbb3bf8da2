import type { Processor } from '../src/services/jobs/processor';
import { expiryProcessor } from './expiry';
import { importProcessor } from './import';
import { newDayProcessor } from './new-day';
import { reconciliationProcessor } from './reconciliation';
import { reevaluationProcessor } from './reevaluation';

export const processors: readonly Processor[] = [
  importProcessor,
  reevaluationProcessor,
  reconciliationProcessor,
  expiryProcessor,
  newDayProcessor,
];
