import type { Cause } from '../../domain/events';
import { deadlineOf, noticeDue, type DeadlineNotice } from '../../domain/reporting/deadlines';
import type { Rulebook } from '../../domain/rules/rulebook';
import { businessDateOf, formatInstant } from '../../domain/time';
import type { NewEvent } from '../../store/events';
import { lockReports, readAwaitedDays, takeNotice, type ReportId } from '../../store/reporting/reports';
import type { App } from '../app';
import { publishEvents } from '../event-log';
import type { DueJob } from '../jobs/processor';
import type { JobRun } from '../jobs/run';

export function reportEvent(
  type: DeadlineNotice | 'REPORT_AMENDED',
  { id, tradingDay, party, version }: ReportId,
  rulebook: Rulebook,
  at: Date,
  cause: Cause,
): NewEvent {
  const { earliest, problem } = deadlineOf(tradingDay, rulebook);
  const deadline = `${formatInstant(earliest).slice(0, 16).replace('T', ' ')}${problem ? ' at the earliest' : ''}`;
  const news = {
    REPORT_DUE: `is not filed, and is due at ${deadline}`,
    REPORT_OVERDUE: `is not filed, and was due at ${deadline}`,
    REPORT_AMENDED: version > 1 ? `is amended: version ${version} replaces the last` : 'is new, after a late change',
  };
  const message = `The large open position report of ${party} for ${tradingDay} ${news[type]}. ${problem ?? ''}`.trim();
  const details = { reportId: id, tradingDay, version, dueAt: problem ? null : formatInstant(earliest) };
  return { type, at, party, cause, message, details };
}

export async function dueNotices({ db, book, clock }: App): Promise<DueJob[]> {
  const awaited = await readAwaitedDays(db);
  if (awaited.length === 0) return [];
  const [{ rulebook }, now] = [(await book.latest()).regime, clock.now()];
  const keys = awaited.flatMap(({ tradingDay, lastNotice, sample }) => {
    const notice = noticeDue(tradingDay, rulebook, now);
    const deadline = deadlineOf(tradingDay, rulebook).earliest.getTime();
    return notice && notice !== lastNotice ? `${notice} ${sample} ${deadline} ${businessDateOf(now)}` : [];
  });
  // One job serves every day. The latest day names it, so a cancelled job does not silence those that follow.
  return keys.slice(-1).map((onceKey) => ({ onceKey }));
}

/** A notice is noted on its report in the transaction that raises it, so it is raised once. */
export async function raiseNotices({ db, book, clock, wakeups }: App, job: JobRun): Promise<object> {
  const { rulebook } = (await book.latest()).regime;
  return db.transaction(async (tx) => {
    await lockReports(tx);
    const now = clock.now();
    const cause: Cause = { type: 'DEADLINE', reference: job.id, by: job.actor.name };
    const events: NewEvent[] = [];
    for (const day of new Set((await readAwaitedDays(tx)).map(({ tradingDay }) => tradingDay))) {
      const notice = noticeDue(day, rulebook, now);
      if (!notice) continue;
      for (const report of await takeNotice(tx, day, notice))
        events.push(reportEvent(notice, report, rulebook, now, cause));
    }
    const due = events.filter(({ type }) => type === 'REPORT_DUE').length;
    const result = await job.finish(tx, { due, overdue: events.length - due });
    await publishEvents(tx, wakeups, events);
    return result;
  });
}
