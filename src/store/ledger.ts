import type { Lineage } from '../domain/adjustments/lineage';
import { currentSeries, type Execution, type Ledger } from '../domain/fills';
import type { Position } from '../domain/positions';
import type { SeriesKey } from '../domain/series';
import { readLineage } from './adjustments/lineage';
import { STANDS } from './fills';
import { Columns, inBackground, type Sql } from './sql';
import type { Stamp } from './stamp';

export interface LedgerFilter {
  readonly accounts: readonly string[];
  /** Only what counts in these series, under whatever name it was held or traded. */
  readonly series?: readonly SeriesKey[];
  /** Only what was executed by this instant, however late it became known. */
  readonly asAt?: Date;
  /** The id of a fill to leave out. */
  readonly without?: string;
}

/** One account's positions as at an instant. */
export interface AccountSnapshot {
  readonly account: string;
  readonly positions: readonly Position[];
}

const LATEST_SNAPSHOT = `select * from account_snapshots where account = given.account and as_at <= $3 order by as_at desc, id desc limit 1`;

/** A correction takes the place of the fill that it replaces, which matters among fills of one instant. */
export const PLACE = `case when corrects is null then sequence else (
  with recursive chain (place, earlier) as (
    select fills.sequence, fills.corrects
    union all select original.sequence, original.corrects from chain join fills original on original.id = earlier
  ) select min(place) from chain
) end`;

/** The series asked for, and every series of the roots that they may have come from. */
const isWanted = (series: string): string =>
  `($2::text[] is null or ${series} = any($2) or ($4::text[] is not null and left(${series}, 3) = any($4)))`;

const valuesOf = ({ accounts, series, asAt }: LedgerFilter, formerRoots: readonly string[]): unknown[] => [
  accounts,
  series ?? null,
  asAt ?? 'infinity',
  formerRoots.length > 0 ? formerRoots : null,
];

export async function readLedger(sql: Sql, filter: LedgerFilter): Promise<Ledger> {
  const { series, asAt } = filter;
  const moves = inBackground(readLineage(sql, asAt));
  const formerRoots = series ? (await moves).rootsBehind(series) : [];
  const held = sql.query<Position>(
    `select given.account, held.* from unnest($1::text[]) given (account), lateral (${LATEST_SNAPSHOT}) snapshot,
       unnest(snapshot.series, snapshot.longs, snapshot.shorts) held (series, long, short)
     where ${isWanted('held.series')}`,
    valuesOf(filter, formerRoots),
  );
  const [opening, executions, { lineage, openedAt }] = await Promise.all([
    held,
    readExecutions(sql, filter, formerRoots),
    moves.then(async (lineage) => ({ lineage, openedAt: await readOpeningTimes(sql, filter, lineage) })),
  ]);
  const ledger = { opening, executions, lineage, openedAt };
  if (!series || lineage.isEmpty) return ledger;
  const wanted = new Set(series);
  const counts = (entry: Position | Execution): boolean => wanted.has(currentSeries(entry, ledger));
  return { ...ledger, opening: opening.filter(counts), executions: executions.filter(counts) };
}

async function readOpeningTimes(
  sql: Sql,
  { accounts, asAt }: LedgerFilter,
  lineage: Lineage,
): Promise<Map<string, Date>> {
  if (lineage.isEmpty) return new Map();
  const rows = await sql.query<{ account: string; at: Date }>(
    'select account, max(as_at) as at from account_snapshots where account = any($1) and as_at <= $2 group by account',
    [accounts, asAt ?? 'infinity'],
  );
  return new Map(rows.map(({ account, at }) => [account, at]));
}

/** The fills that still stand and that came after each account's latest snapshot, in the order recorded. */
export function readExecutions(
  sql: Sql,
  filter: LedgerFilter,
  formerRoots: readonly string[] = [],
): Promise<Execution[]> {
  return sql.query<Execution>(
    `select fills.account, fills.series, side, quantity, effect, executed_at as "executedAt"
     from unnest($1::text[]) given (account)
       left join lateral (${LATEST_SNAPSHOT}) snapshot on true
       join fills on fills.account = given.account and executed_at > coalesce(snapshot.as_at, '-infinity')
     where executed_at <= $3 and ${isWanted('fills.series')} and ${STANDS} and fills.id is distinct from $5
     order by ${PLACE}`,
    [...valuesOf(filter, formerRoots), filter.without],
  );
}

const listOf = (read: (position: Position) => string | number) => (snapshot: AccountSnapshot) =>
  `{${snapshot.positions.map(read).join()}}`;
const snapshotColumns = new Columns<AccountSnapshot>({
  account: ['text', (snapshot) => snapshot.account],
  series: ['text', listOf((position) => position.series)],
  longs: ['text', listOf((position) => position.long)],
  shorts: ['text', listOf((position) => position.short)],
});

export async function addSnapshots(
  sql: Sql,
  snapshots: readonly AccountSnapshot[],
  { asAt, jobId, recordedAt, recordedBy }: Stamp & { asAt: Date; jobId: string | null },
): Promise<void> {
  const added = snapshotColumns.run(
    sql,
    `insert into account_snapshots (${snapshotColumns.names}, as_at, job_id, recorded_at, recorded_by)
     select account, series::text[], longs::integer[], shorts::integer[], $5, $6, $7, $8 from ${snapshotColumns.table}`,
    snapshots,
    ...[asAt, jobId, recordedAt, recordedBy],
  );
  const dated = sql.query('update accounts set snapshot_at = $2 where code = any($1)', [
    snapshots.map(({ account }) => account),
    asAt,
  ]);
  await Promise.all([added, dated]);
}

/** The instant of each account's latest snapshot, in epoch milliseconds. */
export async function readSnapshotTimes(sql: Sql): Promise<Map<string, number>> {
  const rows = await sql.query<{ code: string; ms: number }>(
    'select code, (extract(epoch from snapshot_at) * 1000)::bigint as ms from accounts where snapshot_at is not null',
  );
  return new Map(rows.map(({ code, ms }) => [code, ms]));
}

/** Every account that has ever been seen. */
export async function readAccountCodes(sql: Sql): Promise<string[]> {
  return (await sql.query<{ code: string }>('select code from accounts order by code')).map(({ code }) => code);
}
