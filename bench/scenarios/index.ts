import type { Scenario } from '../harness/scenario';
import { arrivals } from './arrivals';
import { batches } from './batches';
import { breach } from './breach';
import { fileGrowth } from './file-growth';
import { growth } from './growth';
import { importing } from './import';
import { margin, riskFile } from './margin';
import { opening, replay } from './market';
import { orders } from './orders';
import { projections } from './projections';
import { reevaluation } from './reevaluation';
import { reporting } from './reporting';
import { singles } from './singles';
import { tiering } from './tiering';

/** In the order that they run. */
export const scenarios: readonly Scenario[] = [
  importing,
  reevaluation,
  batches,
  singles,
  arrivals,
  breach,
  growth,
  orders,
  projections,
  reporting,
  tiering,
  riskFile,
  margin,
  opening,
  replay,
  fileGrowth,
];
