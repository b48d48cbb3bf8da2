import { MARGIN } from '../../src/services/capital/jobs';
import { monitorCapital } from '../../src/services/capital/monitor';
import type { Processor } from '../../src/services/jobs/processor';

export const recalculationProcessor: Processor = {
  type: MARGIN,
  run: (app, job) => monitorCapital(app, job, { afresh: true }),
};
