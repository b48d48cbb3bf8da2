import { REMEDIAL_DEADLINE } from '../../src/services/capital/jobs';
import { monitorCapital } from '../../src/services/capital/monitor';
import { dueDeadline } from '../../src/services/capital/schedule';
import type { Processor } from '../../src/services/jobs/processor';

export const deadlineProcessor: Processor = {
  type: REMEDIAL_DEADLINE,
  run: monitorCapital,
  due: (app) => dueDeadline(app, REMEDIAL_DEADLINE),
};
