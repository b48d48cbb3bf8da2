import type { IsoDate } from '../../domain/time';
import { Where, type Sql } from '../sql';

export interface DayClose {
  readonly tradingDay: IsoDate;
  /** Goes up with each late entry that may change the day. */
  readonly revision: number;
  /** The revision that the day's reports were last worked out at. */
  readonly settled: number;
  readonly closedAt: Date | null;
  readonly checkedAt: Date | null;
  readonly unclassifiedRoots: readonly string[];
}

const SELECT = `select trading_day as "tradingDay", revision, settled, closed_at as "closedAt", checked_at as "checkedAt",
  unclassified_roots as "unclassifiedRoots" from day_closes`;

export async function findClose(sql: Sql, day: IsoDate): Promise<DayClose | null> {
  return (await sql.query<DayClose>(`${SELECT} where trading_day = $1`, [day]))[0] ?? null;
}

/** Newest first. */
export function readClosePage(sql: Sql, before: IsoDate | undefined, limit: number): Promise<DayClose[]> {
  const where = new Where().and('trading_day::text < ?', before);
  return sql.query(`${SELECT} ${where.clause} order by trading_day desc limit ${limit}`, where.values);
}

/** Those never closed come before those to be checked again, whose deadlines have mostly passed. Then oldest first. */
export function readPendingCloses(sql: Sql, limit: number): Promise<DayClose[]> {
  return sql.query(`${SELECT} where revision > settled order by closed_at is not null, trading_day limit ${limit}`);
}

export function readClosesWithUnclassified(sql: Sql): Promise<DayClose[]> {
  return sql.query(`${SELECT} where unclassified_roots <> '{}'`);
}

export async function addCloses(sql: Sql, days: readonly IsoDate[]): Promise<void> {
  await sql.query('insert into day_closes (trading_day) select unnest($1::date[]) on conflict do nothing', [days]);
}

/** Has the named days, or every day from one on, closed again: for the whole book, unless only some accounts changed. */
export async function reopenCloses(
  sql: Sql,
  { days = [], from }: { days?: readonly IsoDate[]; from?: IsoDate },
  accounts: readonly string[] | null = null,
): Promise<void> {
  await sql.query(
    `update day_closes set revision = revision + 1, changed_accounts = case
       when revision = settled then $3::text[]
       when changed_accounts is not null and $3 is not null then array(select distinct unnest(changed_accounts || $3))
     end where trading_day = any($1) or trading_day >= $2`,
    [days, from ?? null, accounts],
  );
}

/** Null unless the day waits to be closed again for some accounts only. */
export async function readChangedAccounts(sql: Sql, day: IsoDate): Promise<string[] | null> {
  const [close] = await sql.query<{ accounts: string[] | null }>(
    'select changed_accounts as accounts from day_closes where trading_day = $1 and revision > settled',
    [day],
  );
  return close?.accounts ?? null;
}

/** A day that had no row was not being watched while it was worked out, so it is left to be checked once more. */
export async function settleClose(
  sql: Sql,
  { tradingDay, settled, unclassifiedRoots }: Pick<DayClose, 'tradingDay' | 'settled' | 'unclassifiedRoots'>,
  now: Date,
): Promise<void> {
  await sql.query(
    `insert into day_closes (trading_day, settled, unclassified_roots, closed_at, checked_at) values ($1, $2, $3, $4, $4)
     on conflict (trading_day) do update set settled = $2, unclassified_roots = $3, checked_at = $4,
       closed_at = coalesce(day_closes.closed_at, $4)`,
    [tradingDay, settled, unclassifiedRoots, now],
  );
}
