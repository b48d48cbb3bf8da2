import type { Processor } from '../src/services/jobs/processor';
import { expiryProcessor } from './expiry';
import { breachHistoryProcessor } from './history';
import { importProcessor } from './import';
import { newDayProcessor } from './new-day';
import { reconciliationProcessor } from './reconciliation';
import { reevaluationProcessor } from './reevaluation';
import { orderProcessors } from './orders';
import { approvalProcessors } from './approvals';
import { projectionProcessors } from './projections';
import { reportingProcessors } from './reporting';
import { tieringProcessors } from './tiering';
import { adjustmentProcessors } from './adjustments';
import { marginProcessors } from './margin';
import { capitalProcessors } from './capital';
import { marketProcessors } from './market';

export const processors: readonly Processor[] = [
  importProcessor,
  reevaluationProcessor,
  reconciliationProcessor,
  expiryProcessor,
  newDayProcessor,
  ...orderProcessors,
  ...approvalProcessors,
  ...projectionProcessors,
  breachHistoryProcessor,
  ...reportingProcessors,
  ...tieringProcessors,
  ...adjustmentProcessors,
  ...marginProcessors,
  ...capitalProcessors,
  ...marketProcessors,
];
