import { REEVALUATION } from '../src/services/jobs/catalog';
import type { Processor } from '../src/services/jobs/processor';
import { reevaluate } from '../src/services/limits/reevaluation';

export const reevaluationProcessor: Processor = {
  type: REEVALUATION,
  run: (_app, job) => job.change((desk) => reevaluate(desk, desk.cause('REEVALUATION', job.id), job.progress)),
};
