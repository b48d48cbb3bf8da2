import type { Processor } from '../src/services/jobs/processor';
import { adjustmentProcessors } from './adjustments';
import { approvalProcessors } from './approvals';
import { capitalProcessors } from './capital';
import { expiryProcessor } from './expiry';
import { breachHistoryProcessor } from './history';
import { importProcessor } from './import';
import { marginProcessors } from './margin';
import { marketProcessors } from './market';
import { newDayProcessor } from './new-day';
import { orderProcessors } from './orders';
import { projectionProcessors } from './projections';
import { reconciliationProcessor } from './reconciliation';
import { reevaluationProcessor } from './reevaluation';
import { reportingProcessors } from './reporting';
import { tieringProcessors } from './tiering';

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
