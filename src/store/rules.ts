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

export async function readThresholds({ em }: Store): Promise<Thresholds> {
  const rows = latest(await em.findAll(WarningThresholdRow, OLDEST_FIRST), (row) =>
    thresholdKey(row.party, row.family),
  );
  return new Thresholds(rows.flatMap(({ party, family, share }) => (share ? [{ party, family, share }] : [])));
}
