import { RECONCILIATION } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';
import { dueReconciliation, repairBook } from '../src/services/reconciliation';

export const reconciliationProcessor: Processor = {
  type: RECONCILIATION,
  run: (_app, job) => job.change((desk) => repairBook(desk, desk.cause('REEVALUATION', job.id), job.progress)),
  due: (app) => Promise.resolve(dueReconciliation(app.clock.now())),
};
