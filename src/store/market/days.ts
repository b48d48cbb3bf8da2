import type { IsoDate } from '../../domain/time';
import { Columns, type Sql } from '../sql';

/** What the feed has posted of one business date. */
export interface MarketDay {
  readonly date: IsoDate;
  /** Its latest trade or heartbeat by the day close. */
  readonly heardUntil: Date | null;
}

const columns = new Columns<MarketDay>({
  business_date: ['date', (day) => day.date],
  heard_until: ['timestamptz', (day) => day.heardUntil?.toISOString()],
});

export async function noteMarketDays(sql: Sql, days: readonly MarketDay[], postedAt: Date): Promise<void> {
  await columns.run(
    sql,
    `insert into market_days (${columns.names}, last_posted_at)
     select *, $3::timestamptz from ${columns.table}
     on conflict (business_date) do update
     set heard_until = greatest(market_days.heard_until, excluded.heard_until), last_posted_at = $3`,
    days,
    postedAt,
  );
}

export async function readHeardUntil(sql: Sql, date: IsoDate): Promise<Date | null> {
  const select = 'select heard_until as at from market_days where business_date = $1';
  return (await sql.prepared<{ at: Date | null }>(select, [date]))[0]?.at ?? null;
}

/** Those of the dates whose trades have been deleted. */
export async function readSweptDays(sql: Sql, dates: readonly IsoDate[]): Promise<Set<IsoDate>> {
  const select = 'select business_date as date from market_days where swept and business_date = any($1)';
  return new Set((await sql.query<{ date: IsoDate }>(select, [[...new Set(dates)]])).map(({ date }) => date));
}

const IDLE = 'not swept and last_posted_at < $1';

export async function hasIdleDay(sql: Sql, postedBefore: Date): Promise<boolean> {
  return (await sql.query(`select from market_days where ${IDLE} limit 1`, [postedBefore])).length > 0;
}

export async function markIdleDaysSwept(sql: Sql, postedBefore: Date): Promise<void> {
  await sql.query(`update market_days set swept = true where ${IDLE}`, [postedBefore]);
}

/** Gives their number. */
export async function deleteSweptTrades(sql: Sql): Promise<number> {
  const { count } = await sql.queryOne<{ count: number }>(
    `with gone as (
       delete from market_trades where business_date = any(array(select business_date from market_days where swept))
       returning 1
     ) select count(*) from gone`,
  );
  return count;
}
