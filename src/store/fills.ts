import { decimal } from '../domain/decimal';
import type { Fill } from '../domain/fills';
import { positionKey } from '../domain/positions';
import { positionIdColumns, wherePositions, type PositionFilter, type PositionId } from './positions';
import { Columns, type Sql } from './sql';
import type { Stamp } from './stamp';

export interface Bust extends Stamp {
  readonly fillId: string;
  /** The fill that replaces it, if this is a correction. */
  readonly correctedBy: string | null;
  readonly reason: string | null;
}

export interface StoredFill extends Fill, Stamp {
  readonly sequence: number;
}

const columns = new Columns<Fill>({
  id: ['text', (fill) => fill.id],
  account: ['text', (fill) => fill.account],
  series: ['text', (fill) => fill.series],
  side: ['text', (fill) => fill.side],
  quantity: ['integer', (fill) => fill.quantity],
  effect: ['text', (fill) => fill.effect],
  price: ['numeric', (fill) => fill.price?.toFixed()],
  executed_at: ['timestamptz', (fill) => fill.executedAt.toISOString()],
  time_given: ['boolean', (fill) => fill.timeGiven],
  corrects: ['text', (fill) => fill.corrects],
  order_id: ['text', (fill) => fill.orderId],
  flags: ['text', (fill) => `{${fill.flags.join()}}`],
  recorded_by: ['text', (fill) => fill.recordedBy],
});

const SELECT = `select id, sequence, account, series, side, quantity, effect, price, executed_at as "executedAt",
  time_given as "timeGiven", corrects, order_id as "orderId", flags, recorded_at as "recordedAt", recorded_by as "recordedBy" from fills`;

type FillRecord = Omit<StoredFill, 'price'> & { price: string | null };

const fillOf = (row: FillRecord): StoredFill => ({ ...row, price: row.price === null ? null : decimal(row.price) });

const idColumn = new Columns<string>({ id: ['text', (id) => id] });

export async function addFills(sql: Sql, fills: readonly Fill[], recordedAt: Date): Promise<void> {
  // An array of arrays must be square, so each fill's flags travel as the text of one.
  const selected = columns.names.replace('flags', 'flags::text[]');
  const parameter = `$${columns.count + 1}`;
  await columns.run(
    sql,
    `insert into fills (${columns.names}, recorded_at) select ${selected}, ${parameter} from ${columns.table}`,
    fills,
    recordedAt,
  );
}

export async function findFills(sql: Sql, ids: readonly string[]): Promise<Map<string, StoredFill>> {
  const text = `select fill.* from ${idColumn.table}, lateral (${SELECT} where id = given.id limit 1) fill`;
  return new Map((await idColumn.run<FillRecord>(sql, text, ids)).map((row) => [row.id, fillOf(row)]));
}

/** Newest first. */
export async function readFillPage(
  sql: Sql,
  filter: PositionFilter,
  before: string | undefined,
  limit: number,
): Promise<StoredFill[]> {
  const where = wherePositions(filter).and('sequence < ?', before);
  const text = `${SELECT} ${where.clause} order by sequence desc limit ${limit}`;
  return (await sql.query<FillRecord>(text, where.values)).map(fillOf);
}

/** When each position was last traded, by `positionKey`. */
export async function readLastExecutions(sql: Sql, ids: readonly PositionId[]): Promise<Map<string, Date>> {
  const rows = await positionIdColumns.run<PositionId & { last: Date | null }>(
    sql,
    `select *, (select max(executed_at) from fills where account = given.account and series = given.series) as last
     from ${positionIdColumns.table}`,
    ids,
  );
  return new Map(rows.flatMap((row) => (row.last ? [[positionKey(row), row.last]] : [])));
}

export const STANDS = 'not exists (select from fill_busts where fill_id = fills.id)';

/** The accounts with a fill that was executed in a period, and that still stands. */
export async function readAccountsTraded(sql: Sql, after: Date, until: Date): Promise<string[]> {
  const rows = await sql.query<{ account: string }>(
    `select distinct account from fills where executed_at > $1 and executed_at <= $2 and ${STANDS}`,
    [after, until],
  );
  return rows.map(({ account }) => account);
}

export async function addBust(sql: Sql, { fillId, correctedBy, reason, recordedAt, recordedBy }: Bust): Promise<void> {
  await sql.query(
    'insert into fill_busts (fill_id, corrected_by, reason, recorded_at, recorded_by) values ($1, $2, $3, $4, $5)',
    [fillId, correctedBy, reason, recordedAt, recordedBy],
  );
}

export async function findBusts(sql: Sql, fillIds: readonly string[]): Promise<Map<string, Bust>> {
  const busts = await sql.query<Bust>(
    `select fill_id as "fillId", corrected_by as "correctedBy", reason, recorded_at as "recordedAt", recorded_by as "recordedBy"
     from fill_busts where fill_id = any($1)`,
    [fillIds],
  );
  return new Map(busts.map((bust) => [bust.fillId, bust]));
}
