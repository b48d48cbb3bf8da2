import { REEVALUATION } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';
import { mendDrift } from '../src/services/reconciliation';

export const reevaluationProcessor: Processor = {
  type: REEVALUATION,
  run: (app, job) => mendDrift(app, job, 'exposures'),
};
