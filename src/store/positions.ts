import { isFlat, type Position } from '../domain/positions';
import type { SeriesKey } from '../domain/series';
import type { Transaction } from './database';
import { ADDRESS, KeptTable, type Addressed, type Rewrite } from './kept-table';
import { arrayOf, Columns, Where, type ColumnReaders, type Sql } from './sql';

export type PositionId = Pick<Position, 'account' | 'series'>;

/** Each list that is given narrows the result. */
export interface PositionFilter {
  readonly accounts?: readonly string[] | null;
  readonly series?: readonly SeriesKey[] | null;
}

interface AccountRecord {
  account: string;
  series: SeriesKey[];
  longs: number[];
  shorts: number[];
}

const KEY: ColumnReaders<PositionId> = {
  account: ['text', (position) => position.account],
  series: ['text', (position) => position.series],
};
export const positionIdColumns = new Columns(KEY);
const table = new KeptTable<Position>('positions', KEY, {
  long: ['integer', (position) => position.long],
  short: ['integer', (position) => position.short],
});

const SELECT = 'select account, series, long, short from positions';
const ADDRESSED = `select account, series, long, short, ${ADDRESS} from positions`;

export function wherePositions({ accounts, series }: PositionFilter): Where {
  return new Where().and('account = any(?)', accounts).and('series = any(?)', series);
}

export function readPositions(sql: Sql, { accounts, series }: PositionFilter): Promise<Position[]> {
  const where = wherePositions({ series });
  return sql.query(where.probing(SELECT, 'account', accounts), where.values);
}

/** The same, for a writer. */
export function locatePositions(sql: Sql, { accounts, series }: PositionFilter): Promise<Addressed<Position>[]> {
  const where = wherePositions({ series });
  return sql.query(where.probing(ADDRESSED, 'account', accounts), where.values);
}

const ACCOUNTS_PER_FETCH = 250;

/** An account's positions come together, in one row, as the driver takes longer over a row than JSON does over a value. */
export async function* streamPositions(tx: Transaction, filter: PositionFilter = {}): AsyncGenerator<Position[]> {
  const where = wherePositions(filter);
  const text = `select account, json_agg(series) as series, json_agg(long) as longs, json_agg(short) as shorts
    from positions ${where.clause} group by account`;
  for await (const rows of tx.stream<AccountRecord>(text, where.values, ACCOUNTS_PER_FETCH)) {
    const positions: Position[] = [];
    for (const { account, series, longs, shorts } of rows) {
      series.forEach((key, at) =>
        positions.push({ account, series: key, long: longs[at] as number, short: shorts[at] as number }),
      );
    }
    yield positions;
  }
}

export function readPositionPage(
  sql: Sql,
  filter: PositionFilter,
  after: readonly string[],
  limit: number,
): Promise<Position[]> {
  const where = wherePositions(filter).and('(account, series) > (?, ?)', after[0], after[1]);
  return sql.query<Position>(`${SELECT} ${where.clause} order by account, series limit ${limit}`, where.values);
}

/** The lateral join makes it one index probe each, whatever the table's statistics say. */
export function findPositions(sql: Sql, ids: readonly PositionId[]): Promise<Addressed<Position>[]> {
  return positionIdColumns.run(
    sql,
    `select held.* from ${positionIdColumns.table},
       lateral (${ADDRESSED} where account = given.account and series = given.series limit 1) held`,
    ids,
  );
}

/** Every series that anyone holds, or only those of some roots. The recursion steps through the index, one probe a series. */
export async function readHeldSeries(sql: Sql, roots: readonly string[] = ['']): Promise<SeriesKey[]> {
  const next = (after: string): string =>
    `(select series from positions where series > ${after} and series < root || '~' order by series limit 1)`;
  const rows = await sql.query<{ series: SeriesKey }>(
    `with recursive held (root, series) as (
       select root, ${next('root')} from unnest($1::code[]) root
       union all
       select root, ${next('held.series')} from held where series is not null
     )
     select series from held where series is not null`,
    [[...new Set(roots)]],
  );
  return rows.map(({ series }) => series);
}

/** Notes for the margin worker whose positions changed. It writes nothing until capital is monitored. */
const marking = (accounts: string): string =>
  `insert into position_marks (accounts) select ${accounts} from capital_state where since is not null`;
const MARK = marking('$1::text[]');

/** A flat position has no row. */
export async function savePositions(sql: Sql, moves: readonly Rewrite<Position>[]): Promise<void> {
  if (moves.length === 0) return;
  const held = moves.filter(({ row }) => !isFlat(row));
  const gone = moves.filter(({ row }) => isFlat(row)).flatMap(({ address }) => address ?? []);
  const accounts = new Set(moves.map(({ row }) => row.account));
  await Promise.all([table.save(sql, held, gone), sql.prepared(MARK, [arrayOf([...accounts])])]);
}

export async function deleteSeries(sql: Sql, series: readonly SeriesKey[]): Promise<void> {
  if (series.length === 0) return;
  await sql.query(
    `with gone as (delete from positions where series = any($1) returning account)
     ${marking('array(select distinct account::text from gone)')}`,
    [series],
  );
}
