import type { Lineage, Link } from '../../domain/adjustments/lineage';
import { instantOf, type Ledger } from '../../domain/fills';
import type { Rulebook } from '../../domain/rules/rulebook';
import { addLinks, readLineage } from '../../store/adjustments/lineage';
import type { Desk } from '../book/desk';

/** Whoever adds a move revises the rules, which makes a new rulebook. So a fill finds the lineage without a query. */
const lineages = new WeakMap<Rulebook, Lineage>();

export async function lineageOf({ tx, reference: { regime } }: Desk): Promise<Lineage> {
  let lineage = lineages.get(regime.rulebook);
  if (!lineage) lineages.set(regime.rulebook, (lineage = await readLineage(tx)));
  return lineage;
}

/** Notes the steps that the ledgers' series have taken, so that they can be looked up from either end. */
export function keepLinks({ tx, reference: { regime } }: Desk, ...ledgers: Ledger[]): Promise<void> {
  const links = new Map<string, Link>();
  for (const ledger of ledgers.filter(({ lineage }) => !lineage.isEmpty)) {
    for (const entry of [...ledger.opening, ...ledger.executions]) {
      for (const link of ledger.lineage.path(entry.series, instantOf(entry, ledger))) {
        const { expiry } = regime.profile(link.from);
        if (!expiry || expiry.close > link.move.at) links.set(`${link.move.id} ${link.from}`, link);
      }
    }
  }
  return addLinks(tx, [...links.values()]);
}
