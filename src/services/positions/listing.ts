import type { Position } from '../../domain/positions';
import type { Regime } from '../../domain/regime';
import { rootOfKey, type SeriesKey } from '../../domain/series';
import { readHeldSeries, readPositionPage } from '../../store/positions';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import type { View } from '../book/book';
import { readPage, type Order, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';

export interface AccountSelection {
  readonly account?: string | null;
  /** Everything that counts for the party: its own accounts, and those beneath it. */
  readonly party?: string | null;
}

export const BY_ACCOUNT_AND_SERIES: Order<Pick<Position, 'account' | 'series'>> = {
  shape: ['text', 'text'],
  valuesOf: ({ account, series }) => [account, series],
};

/** The selected accounts that are in sight. Null for no restriction. */
export function selectAccounts({ scope, structure }: View, { account, party }: AccountSelection): string[] | null {
  if (account == null) return scope.accountsOf(party);
  const beneath = party == null || (scope.seesParty(party) && structure.partiesAbove(account).includes(party));
  return beneath && scope.seesAccount(account) ? [account] : [];
}

/** An unclassified root stands as a family of its own. */
export async function heldSeriesOf(sql: Sql, regime: Regime, ...families: string[]): Promise<SeriesKey[]> {
  const wanted = new Set(families);
  const roots = regime.rulebook.families(regime.date).flatMap(({ code, roots }) => (wanted.has(code) ? roots : []));
  const held = await readHeldSeries(sql, [...roots, ...families.map(rootOfKey)]);
  return held.filter((key) => wanted.has(regime.profile(key).product.family));
}

export async function listPositions(
  { db }: App,
  view: View,
  request: AccountSelection & PageRequest & { readonly family?: string | null },
): Promise<Page<Position>> {
  await requireSelection(db, view, request);
  const series = request.family == null ? null : await heldSeriesOf(db, view.regime, request.family);
  const filter = { accounts: selectAccounts(view, request), series };
  return readPage(request, BY_ACCOUNT_AND_SERIES, (after, limit) => readPositionPage(db, filter, after, limit));
}
