import type { Scenario } from '../harness/scenario';
import { batches } from './batches';
import { breach } from './breach';
import { growth } from './growth';
import { importing } from './import';
import { reevaluation } from './reevaluation';
import { singles } from './singles';

/** In the order that they run. */
export const scenarios: readonly Scenario[] = [importing, reevaluation, batches, singles, breach, growth];
