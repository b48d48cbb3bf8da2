import type { Scenario } from '../harness/scenario';
import { arrivals } from './arrivals';
import { batches } from './batches';
import { breach } from './breach';
import { growth } from './growth';
import { importing } from './import';
import { reevaluation } from './reevaluation';
import { singles } from './singles';
import { orderScenarios } from './orders';
import { projectionScenarios } from './projections';
import { reportingScenarios } from './reporting';
import { tieringScenarios } from './tiering';
import { marginScenarios } from './margin';
import { marketScenarios } from './market';
import { filesScenarios } from './files';

/** In the order that they run. */
export const scenarios: readonly Scenario[] = [
  importing,
  reevaluation,
  batches,
  singles,
  arrivals,
  breach,
  growth,
  ...orderScenarios,
  ...projectionScenarios,
  ...reportingScenarios,
  ...tieringScenarios,
  ...marginScenarios,
  ...marketScenarios,
  ...filesScenarios,
];
