import type { RaisedBreach } from '../../domain/capital/night-excesses';
import { decimal } from '../../domain/decimal';
import type { Position, Side } from '../../domain/positions';
import type { Transaction } from '../database';
import { STANDS } from '../fills';
import { PLACE } from '../ledger';
import type { Sql } from '../sql';

export interface NetChange extends Pick<Position, 'account' | 'series'> {
  /** Bought less sold. */
  readonly net: number;
}

/** What the fills executed from an instant on, and that still stand, come to. */
export function readNetChanges(sql: Sql, from: Date): Promise<NetChange[]> {
  return sql.query<NetChange>(
    `select account, series, sum(case side when 'BUY' then quantity else -quantity end) as net
     from fills where executed_at >= $1 and ${STANDS} group by account, series`,
    [from],
  );
}

export interface TimedFill extends Pick<Position, 'account' | 'series'> {
  readonly id: string;
  readonly side: Side;
  readonly quantity: number;
  readonly by: string;
  /** When it was executed. One that is dated ahead counts from when it was recorded, as it does in the book. */
  readonly at: Date;
}

const FILLS_PER_FETCH = 2000;

/** The same fills in time order, as far as those that count before `end`. */
export function streamFills(tx: Transaction, from: Date, end: Date | null): AsyncGenerator<TimedFill[]> {
  return tx.stream<TimedFill>(
    `select id, account, series, side, quantity, recorded_by as by, least(executed_at, recorded_at) as at
     from fills where executed_at >= $1 and least(executed_at, recorded_at) < $2 and ${STANDS} order by at, ${PLACE}`,
    [from, end ?? 'infinity'],
    FILLS_PER_FETCH,
  );
}

export async function readSnapshotInstants(sql: Sql, from: Date): Promise<Date[]> {
  const select = 'select distinct as_at as at from account_snapshots where as_at >= $1';
  return (await sql.query<{ at: Date }>(select, [from])).map(({ at }) => at);
}

/** A participant's breaches of the T+1 limit that lasted to an instant or beyond, oldest first. */
export async function readNightBreaches(sql: Sql, participant: string, from: Date): Promise<RaisedBreach[]> {
  const rows = await sql.query<Omit<RaisedBreach, 'peak'> & { peak: string }>(
    `select id, opened_at as "openedAt", closed_at as "closedAt", peak from breaches
     where party = $1 and kind = 'NIGHT_NET_MARGIN' and (closed_at is null or closed_at >= $2)
     order by opened_at, sequence`,
    [participant, from],
  );
  return rows.map((row) => ({ ...row, peak: decimal(row.peak) }));
}
