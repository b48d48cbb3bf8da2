import type { Sql } from '../../store/sql';
import type { View } from '../book/book';
import { requireSelection, type Selection } from '../selection';

/**
 * The past is counted under the classes and holders now known. So a root that is still unclassified may be named
 * though no one holds it any more, but not one that has since got its class, nor a stand-in party that has gone.
 */
export async function requireHistorySelection(
  sql: Sql,
  view: View,
  { party, account, family }: Selection,
): Promise<void> {
  const { rulebook, date } = view.regime;
  await requireSelection(sql, view, { party, account });
  if (family == null) return;
  const isClassified = rulebook.families(date).some(({ roots }) => roots.includes(family));
  await requireSelection(sql, view, { family }, { past: !isClassified });
}
