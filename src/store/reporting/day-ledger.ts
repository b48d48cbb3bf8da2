import type { Execution } from '../../domain/fills';
import type { Position } from '../../domain/positions';
import type { SeriesKey } from '../../domain/series';
import { STANDS } from '../fills';
import { PLACE } from '../ledger';
import type { Sql } from '../sql';

/** One trading day of some roots: after the close before it, up to and including its own. */
export interface Window {
  readonly open: Date;
  readonly close: Date;
  readonly roots: readonly string[];
}

export interface WindowSnapshot {
  readonly account: string;
  readonly asAt: Date;
  readonly positions: readonly Position[];
}

const valuesOf = ({ open, close, roots }: Window, more: readonly unknown[]): unknown[] => [open, close, roots, more];

/** For each account, more than it can have held at any time in the window, with each root's contracts weighted. */
export function readCeilings(
  sql: Sql,
  window: Window,
  weights: readonly number[],
  accounts: readonly string[] | null,
): Promise<{ account: string; ceiling: number }[]> {
  return sql.query(
    `with starts as materialized (
       select code as account,
         coalesce((select max(as_at) from account_snapshots where account = code and as_at <= $1), '-infinity') as start
       from accounts where $5::text[] is null or code = any($5)
     ), entries as (
       select account, held.series, held.long::float8 + held.short as contracts
       from starts join account_snapshots snapshot using (account),
         unnest(snapshot.series, snapshot.longs, snapshot.shorts) held (series, long, short)
       where as_at >= start and as_at <= $2
       union all
       select account, series, quantity from starts join fills using (account) where executed_at > start and executed_at <= $2
     )
     select account, sum(contracts * ($4::float8[])[array_position($3::text[], left(series, 3))]) as ceiling
     from entries where left(series, 3) = any($3) group by account`,
    [...valuesOf(window, weights), accounts],
  );
}

/** In the order of execution. Among fills of one instant, a correction takes the place of the fill that it replaces. */
export function readWindowFills(sql: Sql, window: Window, accounts: readonly string[]): Promise<Execution[]> {
  return sql.query(
    `select account, series, side, quantity, effect, executed_at as "executedAt" from fills
     where account = any($4) and executed_at > $1 and executed_at <= $2 and left(series, 3) = any($3) and ${STANDS}
     order by executed_at, ${PLACE}`,
    valuesOf(window, accounts),
  );
}

/** Of two for one account and instant, the later stands. */
export function readWindowSnapshots(sql: Sql, window: Window, accounts: readonly string[]): Promise<WindowSnapshot[]> {
  return sql.query(
    `select distinct on (as_at, account) account, as_at as "asAt", (
       select coalesce(json_agg(json_build_object('account', account, 'series', key, 'long', long, 'short', short)), '[]')
       from unnest(series, longs, shorts) held (key, long, short) where left(key, 3) = any($3)
     ) as positions
     from account_snapshots where account = any($4) and as_at > $1 and as_at <= $2 order by as_at, account, id desc`,
    valuesOf(window, accounts),
  );
}

/**
 * Where the book, as it was kept during the window, showed what was not so: a fill since busted, or an entry of an
 * earlier day that came only then. A null series stands for the whole account.
 */
export function readMisstatements(
  sql: Sql,
  window: Window,
  accounts: readonly string[],
): Promise<{ account: string; series: SeriesKey | null }[]> {
  return sql.query(
    `select account, series from fills left join fill_busts bust on fill_id = id
     where account = any($4) and left(series, 3) = any($3) and fills.recorded_at <= $2
       and (bust.recorded_at > $1 or (fills.recorded_at > $1 and executed_at <= $1))
     union
     select account, null from account_snapshots
     where account = any($4) and recorded_at > $1 and recorded_at <= $2 and as_at <= $1`,
    valuesOf(window, accounts),
  );
}
