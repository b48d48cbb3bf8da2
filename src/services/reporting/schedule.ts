import { isDeepStrictEqual } from 'node:util';
import type { Rulebook } from '../../domain/rules/rulebook';
import { CONTRACT_KINDS } from '../../domain/series';
import type { Sessions } from '../../domain/sessions';
import { addDays, businessDateOf, type IsoDate } from '../../domain/time';
import type { Database } from '../../store/database';
import { addCloses, readClosesWithUnclassified, readPendingCloses, reopenCloses } from '../../store/reporting/closes';
import {
  moveMark,
  outlastWriters,
  readAccountsEntered,
  readReach,
  readWatch,
  saveLastDay,
  type Watch,
} from '../../store/reporting/watch';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';

/** After a long stop the days come a few at a time, so that other heavy jobs get their turn. */
const DAYS_AT_A_TIME = 5;

export function lastEndedDay(sessions: Sessions, now: Date): IsoDate {
  return sessions.adjacentTradingDay(sessions.tradingDayOf(now), -1);
}

/** Marks as pending the days that have ended, and those that a late entry may have changed. Gives the last to end. */
export async function noteCloses({ db, book, clock }: App): Promise<IsoDate> {
  const watch = await readWatch(db);
  const { rulebook } = (await book.latest()).regime;
  const lastDay = lastEndedDay(rulebook.sessions, clock.now());
  await noteLateEntries(db, watch, rulebook, lastDay);
  await addEndedDays(db, watch, rulebook.sessions, lastDay);
  return lastDay;
}

/** A day has one job at a time, however many entries come; one that was cancelled is made again on the next date. */
export async function dueCloses(app: App): Promise<DueJob[]> {
  const { db, clock } = app;
  const lastDay = await noteCloses(app);
  return (await readPendingCloses(db, DAYS_AT_A_TIME))
    .filter(({ tradingDay }) => tradingDay <= lastDay)
    .map(({ tradingDay, settled }) => ({
      onceKey: `${tradingDay} ${settled} ${businessDateOf(clock.now())}`,
      parameters: { date: tradingDay },
    }));
}

async function addEndedDays(db: Database, watch: Watch, sessions: Sessions, lastDay: IsoDate): Promise<void> {
  if (!watch.firstEntryAt) return;
  const days: IsoDate[] = [];
  const first = watch.lastDay ? addDays(watch.lastDay, 1) : businessDateOf(watch.firstEntryAt);
  for (let day = first; day <= lastDay; day = addDays(day, 1)) if (sessions.isTradingDay(day)) days.push(day);
  if (days.length > 0) await db.transaction((tx) => Promise.all([addCloses(tx, days), saveLastDay(tx, lastDay)]));
}

/** Reading behind the writers keeps all of this off the path of a fill. */
async function noteLateEntries(
  db: Database,
  { mark, latest }: Watch,
  rulebook: Rulebook,
  lastDay: IsoDate,
): Promise<void> {
  if (isDeepStrictEqual(mark, latest) || !(await outlastWriters(db))) return;
  const { instant, deltaDate } = await readReach(db, mark, latest);
  const [from = null] = [instant && rulebook.sessions.tradingDayOf(instant), deltaDate]
    .filter((day) => day !== null)
    .sort();
  const rulesChanged = mark.rules !== latest.rules;
  const days = [
    ...(rulesChanged || mark.structure !== latest.structure ? [lastDay] : []),
    ...(rulesChanged ? await newlyClassifiedDays(db, rulebook) : []),
  ];
  const isLedgerAlone = deltaDate === null && mark.formerAccounts === latest.formerAccounts;
  const accounts =
    isLedgerAlone && from !== null && from <= lastDay ? await readAccountsEntered(db, mark, latest) : null;
  await db.transaction(async (tx) => {
    if (!(await moveMark(tx, mark, latest))) return;
    if (days.length > 0) await reopenCloses(tx, { days });
    if (from !== null) await reopenCloses(tx, { from }, accounts);
  });
}

async function newlyClassifiedDays(sql: Sql, rulebook: Rulebook): Promise<IsoDate[]> {
  return (await readClosesWithUnclassified(sql))
    .filter(({ tradingDay, unclassifiedRoots }) =>
      unclassifiedRoots.some((root) =>
        CONTRACT_KINDS.some((kind) => rulebook.productOf({ root, kind }, tradingDay).type !== 'UNCLASSIFIED'),
      ),
    )
    .map(({ tradingDay }) => tradingDay);
}
