import { SYSTEM } from '../../domain/access';
import { businessDateOf, DAY_MS, formatInstant } from '../../domain/time';
import { applyDueActions } from '../adjustments/applying';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import type { JobRun } from '../jobs/run';
import { Desk } from './desk';
import { moveTo } from './revision';

/** After a longer stop the book catches up in one step, and the events bear the time of that step. */
const MAX_STEPWISE_MS = 31 * DAY_MS;

/**
 * Takes the book through each expiry, new day and ex-date that has come. Whoever opened the book, they are the
 * system's doing, and are dated when they happened.
 */
export async function advance(desk: Desk): Promise<void> {
  const { tx, now, isExclusive } = desk;
  while (now >= desk.reference.regime.validUntil) {
    const { date, validUntil } = desk.reference.regime;
    const at = now.getTime() - validUntil.getTime() > MAX_STEPWISE_MS ? now : validUntil;
    const turn = new Desk(tx, desk.reference, SYSTEM, at, isExclusive);
    const isNewDay = businessDateOf(at) !== date;
    await moveTo(turn, [], at, turn.cause(isNewDay ? 'NEW_DAY' : 'EXPIRY'));
    if (isNewDay) await applyDueActions(turn);
    desk.reference = turn.reference;
    for (const event of turn.events) desk.events.push(event);
  }
}

/** The book's next turn, if it has come and is of this kind. */
export async function dueTurn({ book, clock }: App, kind: 'EXPIRY' | 'NEW_DAY'): Promise<DueJob[]> {
  const { regime, state } = await book.latest();
  const isNewDay = businessDateOf(regime.validUntil) !== regime.date;
  const due = clock.now() >= regime.validUntil && isNewDay === (kind === 'NEW_DAY');
  return due ? [{ onceKey: `${formatInstant(regime.validUntil)} ${state.revision}` }] : [];
}

/** Opening the book for a change is what brings it up to the clock, so the job has only to report. */
export function takeTurns({ book }: App, job: JobRun): Promise<object> {
  return book.change(job.actor, ({ tx, reference: { regime }, events }) =>
    job.finish(tx, { businessDate: regime.date, asOf: formatInstant(regime.at), events: events.length }),
  );
}
