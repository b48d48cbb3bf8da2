import { MINUTE_MS } from '../../domain/time';
import { hasDueAlarm } from '../../store/capital/alarms';
import { hasLedgerNews } from '../../store/capital/ledger-cursor';
import { hasUnfinishedJob, readCapitalState, readMonitorState, type MonitorState } from '../../store/capital/state';
import { hasMarks } from '../../store/margin/marks';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import type { JobType } from '../jobs/types';
import { dueCloses } from './closes';
import { basisOf, changedParts } from './monitor';
import { latestMoment, type Moment } from './records';
import { reviewedUpTo } from './review';

type Need = (sql: Sql, moment: Moment, monitor: MonitorState) => Promise<boolean>;

/**
 * At most one job of the kind waits or runs at a time. Its key moves on with each success, and otherwise each minute,
 * so one that failed or was cancelled is made again.
 */
function whenNeeded(need: Need): (app: App, type: JobType) => Promise<DueJob[]> {
  return async (app, { kind }) => {
    const { db } = app;
    const state = await readCapitalState(db);
    if (!state.since || (await hasUnfinishedJob(db, kind))) return [];
    const [monitor, moment] = [await readMonitorState(db), await latestMoment(app)];
    if (!(await need(db, moment, monitor))) return [];
    return [{ onceKey: `${monitor.passes} ${moment.records.state.closes} ${Math.floor(Date.now() / MINUTE_MS)}` }];
  };
}

export const duePass = whenNeeded(
  async (sql, moment, { basis, isResting }) =>
    changedParts(basis, basisOf(moment)).length > 0 || (!isResting && ((await hasMarks(sql)) || hasLedgerNews(sql))),
);

export const dueClose = whenNeeded(async (sql, moment) => (await dueCloses(sql, moment)).length > 0);

export const dueDeadline = whenNeeded((sql, moment) => hasDueAlarm(sql, reviewedUpTo(moment)));
