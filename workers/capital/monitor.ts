import { SYSTEM } from '../../src/domain/access';
import { CAPITAL_MONITOR } from '../../src/services/capital/jobs';
import { monitorCapital } from '../../src/services/capital/monitor';
import { duePass } from '../../src/services/capital/schedule';
import type { Processor } from '../../src/services/jobs/processor';

export const monitorProcessor: Processor = {
  type: CAPITAL_MONITOR,
  run: (app, job) => monitorCapital(app, job, { routine: job.actor.name === SYSTEM.name }),
  due: (app) => duePass(app, CAPITAL_MONITOR),
};
