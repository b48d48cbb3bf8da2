import { RECONCILIATION } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';
import { dueReconciliation, mendDrift } from '../src/services/reconciliation';

export const reconciliationProcessor: Processor = {
  type: RECONCILIATION,
  run: (app, job) => mendDrift(app, job, 'positions'),
  due: (app) => Promise.resolve(dueReconciliation(app.clock.now())),
};
