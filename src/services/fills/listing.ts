import { findBusts, findFills, readFillPage, type Bust, type StoredFill } from '../../store/fills';
import type { App } from '../app';
import type { View } from '../book/book';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from '../paging';
import { selectAccounts, type AccountSelection } from '../positions/listing';
import { requireSelection } from '../selection';

export async function listFills(
  { db }: App,
  view: View,
  request: AccountSelection & PageRequest,
): Promise<Page<StoredFill>> {
  await requireSelection(db, view, request);
  const filter = { accounts: selectAccounts(view, request) };
  return readPage(request, BY_SEQUENCE, ([before], limit) => readFillPage(db, filter, before, limit));
}

export async function findFill({ db }: App, { scope }: View, id: string): Promise<StoredFill | null> {
  const fill = (await findFills(db, [id])).get(id);
  return fill && scope.seesAccount(fill.account) ? fill : null;
}

export async function readBusts({ db }: App, fillIds: readonly string[]): Promise<(Bust | null)[]> {
  const busts = await findBusts(db, fillIds);
  return fillIds.map((id) => busts.get(id) ?? null);
}
