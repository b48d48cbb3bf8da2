import { classKey, type StockClass } from '../domain/classes';
import { thresholdKey, Thresholds } from '../domain/limits/thresholds';
import type { Store } from './database';
import { RuleFileRow, StockClassRow, WarningThresholdRow } from './entities/rules';

const OLDEST_FIRST = { orderBy: { id: 'asc' }, disableIdentityMap: true } as const;

function latest<Row>(rows: readonly Row[], keyOf: (row: Row) => string): Row[] {
  return [...new Map(rows.map((row) => [keyOf(row), row])).values()];
}

export type StoredRuleFile = RuleFileRow & { content: string };

/** The files in force, in the order that they are laid over the built-in rules: that in which they first came. */
export async function readRuleFiles({ em }: Store): Promise<StoredRuleFile[]> {
  const rows = latest(await em.findAll(RuleFileRow, OLDEST_FIRST), ({ name }) => name);
  return rows.filter((row): row is StoredRuleFile => row.content !== null);
}

export async function readClasses({ em }: Store): Promise<StockClass[]> {
  return latest(await em.findAll(StockClassRow, OLDEST_FIRST), classKey);
}

/** As they are, or as they were at an instant. */
export async function readThresholds({ em }: Store, asAt?: Date): Promise<Thresholds> {
  const recorded = await em.find(WarningThresholdRow, asAt ? { recordedAt: { $lte: asAt } } : {}, OLDEST_FIRST);
  const rows = latest(recorded, (row) => thresholdKey(row.party, row.family));
  return new Thresholds(rows.flatMap(({ party, family, share }) => (share ? [{ party, family, share }] : [])));
}
