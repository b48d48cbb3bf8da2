import { formatFixed, parseFixed, type Fixed } from '../domain/fixed';
import { lineOf, type LimitBasis, type LimitKind } from '../domain/limits/lines';
import type { KeptLine, KeptUsage } from '../domain/limits/monitor';
import { Tally } from '../domain/limits/tally';
import { LIMIT_STATUSES, utilisationOf, type LimitStatus } from '../domain/limits/usage';
import { ADDRESS, KeptTable, type Addressed, type Rewrite } from './kept-table';
import { Columns, Where, type Sql } from './sql';

export type StoredUsage = Addressed<KeptUsage>;

interface UsageRecord {
  party: string;
  family: string;
  kind: LimitKind;
  bucket: string;
  basis: LimitBasis;
  known: string;
  unpriced: Record<string, string> | null;
  positions: number;
  stale_positions: number;
  limit_value: string | null;
  status: LimitStatus;
  breach_id: string | null;
  breach_peak: string | null;
  address: string;
}

export interface PartyFamily {
  readonly party: string;
  readonly family: string;
}

export interface UsageFilter {
  readonly parties?: readonly string[] | null;
  readonly families?: readonly string[] | null;
  readonly statuses?: readonly LimitStatus[] | null;
}

export const numericOf = (value: Fixed | null | undefined): string | null =>
  value == null ? null : formatFixed(value);

const KEY = {
  party: ['text', (usage: KeptUsage) => usage.party],
  family: ['text', (usage: KeptUsage) => usage.line.family],
  kind: ['text', (usage: KeptUsage) => usage.line.kind],
  bucket: ['text', (usage: KeptUsage) => usage.line.bucket],
  basis: ['text', (usage: KeptUsage) => usage.basis],
} as const;
const FIGURES = {
  known: ['numeric', ({ tally }: KeptUsage) => formatFixed(tally.known)],
  unpriced: ['jsonb', ({ tally }: KeptUsage) => tally.unpriced && unpricedJson(tally.unpriced)],
  positions: ['integer', ({ tally }: KeptUsage) => tally.positions],
  stale_positions: ['integer', ({ tally }: KeptUsage) => tally.stalePositions],
  limit_value: ['numeric', (usage: KeptUsage) => numericOf(usage.limit)],
  status: ['text', (usage: KeptUsage) => usage.status],
  utilisation: ['bigint', utilisationOf],
  breach_id: ['uuid', (usage: KeptUsage) => usage.breach?.id],
  breach_peak: ['numeric', (usage: KeptUsage) => numericOf(usage.breach?.peak)],
} as const;
const table = new KeptTable('limit_usages', KEY, FIGURES);
const partyFamilyColumns = new Columns<PartyFamily>({
  party: ['text', (pair) => pair.party],
  family: ['text', (pair) => pair.family],
});

const SELECT = `select party, family, kind, bucket, basis, known, unpriced, positions, stale_positions, limit_value, status,
  breach_id, breach_peak, ${ADDRESS} from limit_usages`;

function unpricedJson(unpriced: ReadonlyMap<string, Fixed>): string {
  return JSON.stringify(Object.fromEntries([...unpriced].map(([series, amount]) => [series, formatFixed(amount)])));
}

export type TallyRecord = [known: string, unpriced: UsageRecord['unpriced'], positions: number, stalePositions: number];

export function tallyOf(...[known, unpriced, positions, stalePositions]: TallyRecord): Tally {
  const tally = new Tally();
  tally.known = parseFixed(known);
  tally.positions = positions;
  tally.stalePositions = stalePositions;
  if (unpriced) for (const [series, amount] of Object.entries(unpriced)) tally.addUnpriced(series, parseFixed(amount));
  return tally;
}

function usageOf(record: UsageRecord): StoredUsage {
  return {
    party: record.party,
    line: lineOf(record.family, record.kind, record.bucket),
    basis: record.basis,
    tally: tallyOf(record.known, record.unpriced, record.positions, record.stale_positions),
    limit: record.limit_value === null ? null : parseFixed(record.limit_value),
    status: record.status,
    breach: record.breach_id === null ? null : { id: record.breach_id, peak: parseFixed(record.breach_peak ?? '0') },
    address: record.address,
  };
}

function whereUsages({ parties, families, statuses }: UsageFilter): Where {
  return new Where().and('party = any(?)', parties).and('family = any(?)', families).and('status = any(?)', statuses);
}

export async function readUsages(sql: Sql, { parties, ...filter }: UsageFilter): Promise<StoredUsage[]> {
  const where = whereUsages(filter);
  return (await sql.query<UsageRecord>(where.probing(SELECT, 'party', parties), where.values)).map(usageOf);
}

/** `offset 0` keeps the lateral join as one index probe for each pair, whatever the table's statistics say. */
export async function findUsages(sql: Sql, pairs: readonly PartyFamily[]): Promise<StoredUsage[]> {
  const text = `select kept.* from ${partyFamilyColumns.table},
    lateral (${SELECT} where party = given.party and family = given.family offset 0) kept`;
  return (await partyFamilyColumns.run<UsageRecord>(sql, text, pairs)).map(usageOf);
}

export async function readPartiesWithUsage(sql: Sql, filter: UsageFilter = {}): Promise<string[]> {
  const where = whereUsages(filter);
  const rows = await sql.query<{ party: string }>(
    `select distinct party from limit_usages ${where.clause}`,
    where.values,
  );
  return rows.map(({ party }) => party);
}

/** Stores each line's usages in the place of those that it was read with. */
export function saveUsages(sql: Sql, lines: ReadonlyMap<KeptLine, readonly StoredUsage[]>): Promise<void> {
  const [rewrites, gone]: [Rewrite<KeptUsage>[], string[]] = [[], []];
  for (const [{ usages }, stored] of lines) {
    for (const row of usages) rewrites.push({ row, address: stored.find(({ basis }) => basis === row.basis)?.address });
    for (const old of stored) if (!usages.some(({ basis }) => basis === old.basis)) gone.push(old.address);
  }
  return table.save(sql, rewrites, gone);
}

const KEY_SHAPE = Object.values(KEY).map(([type]) => type);
const keyOf = (usage: KeptUsage): string[] => Object.values(KEY).map(([, read]) => read(usage));

/** Each order as the columns that it sorts by, and as the same values of one usage, for a cursor. */
export const USAGE_ORDERS = {
  BY_PARTY: { columns: Object.keys(KEY), shape: KEY_SHAPE, valuesOf: keyOf },
  WORST_FIRST: {
    columns: [`array_position('{${LIMIT_STATUSES.join()}}', status)::bigint`, '-utilisation', ...Object.keys(KEY)],
    shape: ['integer', 'integer', ...KEY_SHAPE] as const,
    valuesOf: (usage: KeptUsage): string[] => [
      String(LIMIT_STATUSES.indexOf(usage.status) + 1),
      String(-utilisationOf(usage)),
      ...keyOf(usage),
    ],
  },
};
export type UsageOrder = keyof typeof USAGE_ORDERS;

export async function readUsagePage(
  sql: Sql,
  filter: UsageFilter,
  order: UsageOrder,
  after: readonly string[],
  limit: number,
): Promise<KeptUsage[]> {
  const sorted = USAGE_ORDERS[order].columns.join(', ');
  const where = whereUsages(filter);
  if (after.length > 0) where.and(`(${sorted}) > (${after.map(() => '?').join(', ')})`, ...after);
  return (
    await sql.query<UsageRecord>(`${SELECT} ${where.clause} order by ${sorted} limit ${limit}`, where.values)
  ).map(usageOf);
}

export async function countUsages(sql: Sql, filter: UsageFilter): Promise<Map<LimitStatus, number>> {
  const where = whereUsages(filter);
  const rows = await sql.query<{ status: LimitStatus; count: number }>(
    `select status, count(*) from limit_usages ${where.clause} group by status`,
    where.values,
  );
  return new Map(rows.map(({ status, count }) => [status, count]));
}
