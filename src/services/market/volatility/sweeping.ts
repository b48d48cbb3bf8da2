import { InputError, type InputPath } from '../../../domain/errors';
import { businessDateOf, DAY_MS, type IsoDate } from '../../../domain/time';
import { deleteSweptTrades, hasIdleDay, markIdleDaysSwept, readSweptDays } from '../../../store/market/days';
import { lockVolatility } from '../../../store/market/volatility-events';
import type { Sql } from '../../../store/sql';
import type { App } from '../../app';
import type { DueJob } from '../../jobs/processor';
import type { JobRun } from '../../jobs/run';

/** Counted from the last post for a day, so that an old day can still be replayed. */
const DAYS_KEPT = 30;

const idleSince = (now: Date): Date => new Date(now.getTime() - DAYS_KEPT * DAY_MS);

export async function dueTradeSweep({ db, clock }: App): Promise<DueJob[]> {
  const now = clock.now();
  return (await hasIdleDay(db, idleSince(now))) ? [{ onceKey: businessDateOf(now) }] : [];
}

/** The days are closed to the feed first, so that the long delete does not hold it up. */
export async function sweepMarketTrades({ db, clock }: App, job: JobRun): Promise<object> {
  await db.transaction(async (tx) => {
    await lockVolatility(tx);
    await markIdleDaysSwept(tx, idleSince(clock.now()));
  });
  return db.transaction(async (tx) => job.finish(tx, { trades: await deleteSweptTrades(tx) }));
}

/** Without its trades, a day would be judged as one on which nothing had traded. */
export function sweptDayRefusal(date: IsoDate, path: InputPath = []): InputError {
  const message = `The market trades of ${date} are no longer kept. Its cooling-offs are still in volatilityEvents.`;
  return new InputError(message, 'NOT_FOUND', path);
}

export async function requireKeptDay(sql: Sql, date: IsoDate, path: InputPath): Promise<void> {
  if ((await readSweptDays(sql, [date])).size > 0) throw sweptDayRefusal(date, path);
}
