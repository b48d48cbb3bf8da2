import { businessDateOf, formatInstant } from '../../domain/time';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import type { JobRun } from '../jobs/run';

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
