import { readMonitorState } from '../../store/capital/state';
import { readMarks } from '../../store/margin/marks';
import type { App } from '../app';
import type { JobRun } from '../jobs/run';
import { findMarginDrift, type MarginDrift } from '../margin/drift';
import { Sample } from '../sample';
import { basisOf, changedParts, monitorCapital, outdatedAccounts, repricesAll } from './monitor';
import { clearingOf, readMoment } from './records';

/**
 * Looks for drift in a snapshot, which holds up no pass of the monitor, and takes a pass itself only to mend. Margins
 * that were kept under other prices cannot be compared. They get the pass that the monitor would take next.
 */
export async function reworkMargins(app: App, job: JobRun): Promise<object> {
  const none: MarginDrift = { accounts: 0, accountDrift: new Sample(), participantDrift: new Sample() };
  const found = await readMoment(app, async (snapshot, moment) => {
    if (!moment.records.state.since) return none;
    const changed = changedParts((await readMonitorState(snapshot)).basis, basisOf(moment));
    if (repricesAll(changed)) return 'REPRICED';
    const outdated = await outdatedAccounts(snapshot, moment, changed, (await readMarks(snapshot)).accounts);
    return findMarginDrift(snapshot, await clearingOf(app, snapshot, moment), new Set(outdated), job.progress);
  });
  if (found === 'REPRICED') return monitorCapital(app, job, { findings: none });
  if (found.accountDrift.count + found.participantDrift.count > 0)
    return monitorCapital(app, job, { afresh: true, findings: found });
  return app.db.transaction((tx) => job.finish(tx, { ...found, events: 0 }));
}
