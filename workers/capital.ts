import { SYSTEM } from '../src/domain/access';
import { workOutCloses } from '../src/services/capital/closes';
import { CAPITAL_CLOSE, CAPITAL_MONITOR, MARGIN, REMEDIAL_DEADLINE } from '../src/services/capital/jobs';
import { monitorCapital } from '../src/services/capital/monitor';
import { reworkMargins } from '../src/services/capital/reworking';
import { dueClose, dueDeadline, duePass } from '../src/services/capital/schedule';
import type { Processor } from '../src/services/jobs/processor';

export const capitalProcessors: readonly Processor[] = [
  { type: CAPITAL_CLOSE, run: workOutCloses, due: (app) => dueClose(app, CAPITAL_CLOSE) },
  { type: REMEDIAL_DEADLINE, run: monitorCapital, due: (app) => dueDeadline(app, REMEDIAL_DEADLINE) },
  {
    type: CAPITAL_MONITOR,
    run: (app, job) => monitorCapital(app, job, { routine: job.actor.name === SYSTEM.name }),
    due: (app) => duePass(app, CAPITAL_MONITOR),
  },
  { type: MARGIN, run: reworkMargins },
];
