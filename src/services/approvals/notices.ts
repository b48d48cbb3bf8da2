import { endingApprovals, generalLimit, type Approval } from '../../domain/approvals/approvals';
import type { Rulebook } from '../../domain/rules/rulebook';
import { addDays, businessDateOf } from '../../domain/time';
import { grouped } from '../../domain/wording';
import { markNoticeGiven, withoutNotice } from '../../store/approvals/overrides';
import type { NewEvent } from '../../store/events';
import type { App } from '../app';
import { publishEvents } from '../event-log';
import type { DueJob } from '../jobs/processor';
import type { JobRun } from '../jobs/run';

const idsOf = (approvals: readonly Approval[]): number[] => approvals.map(({ id }) => id);

export async function dueNotices({ book, clock, db }: App): Promise<DueJob[]> {
  const { schedule, regime, state } = await book.latest();
  if (schedule.overrides.length === 0) return [];
  const today = businessDateOf(clock.now());
  const ending = endingApprovals(schedule.overrides, regime.rulebook, today);
  const waiting = ending.length > 0 ? await withoutNotice(db, idsOf(ending)) : [];
  return waiting.length > 0 ? [{ onceKey: `${today} ${state.revision}` }] : [];
}

export async function giveNotices({ book, clock, db, wakeups }: App, job: JobRun): Promise<object> {
  const { schedule, regime } = await book.current();
  const ending = endingApprovals(schedule.overrides, regime.rulebook, regime.date);
  return db.transaction(async (tx) => {
    const at = clock.now();
    const fresh = await markNoticeGiven(tx, idsOf(ending), at);
    const events = ending
      .filter(({ id }) => fresh.has(id))
      .map((approval) => noticeOf(approval, regime.rulebook, at, job.actor.name));
    const result = await job.finish(tx, { events: events.length });
    await publishEvents(tx, wakeups, events);
    return result;
  });
}

function noticeOf(approval: Approval, rulebook: Rulebook, at: Date, by: string): NewEvent {
  const { id, party, family, kind, basis, reference, effectiveUntil } = approval;
  const general = generalLimit(approval, rulebook, addDays(effectiveUntil, 1));
  return {
    type: 'APPROVAL_ENDING',
    at,
    party,
    family,
    kind,
    basis,
    limit: approval.limit.toFixed(),
    cause: { type: 'APPROVAL', reference: String(id), by },
    message: `The last date of the approval ${reference}, which lets ${party} hold ${grouped(approval.limit)} in ${family}, is ${effectiveUntil}. The general limit is then ${general ? grouped(general) : 'not known'}.`,
    details: { approvalId: String(id), reference, effectiveUntil, generalLimit: general?.toFixed() ?? null },
  };
}
