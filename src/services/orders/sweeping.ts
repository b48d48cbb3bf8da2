import { MINUTE_MS } from '../../domain/time';
import { lapseExpired, lockMisfiled, needsSweeping, refile } from '../../store/orders/reservations';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import type { JobRun } from '../jobs/run';
import { editionOf, filingOf } from './filing';

const SWEEP_EVERY_MS = 5 * MINUTE_MS;

/** Due only while there is something to sweep: at once under a new edition, and otherwise now and then. */
export async function dueSweep({ db, book, clock }: App): Promise<DueJob[]> {
  const [edition, now] = [editionOf(await book.latest()), clock.now()];
  const onceKey = `${edition} ${Math.floor(now.getTime() / SWEEP_EVERY_MS)}`;
  return (await needsSweeping(db, edition, now)) ? [{ onceKey }] : [];
}

export function sweepReservations({ book }: App, job: JobRun): Promise<object> {
  return book.trade(job.actor, async ({ tx, reference, now }) => {
    const edition = editionOf(reference);
    const expired = await lapseExpired(tx, now);
    const filings = (await lockMisfiled(tx, edition)).map((reservation) => filingOf(reservation, reference));
    await refile(tx, filings, edition);
    return job.finish(tx, { expired, reindexed: filings.length });
  });
}
