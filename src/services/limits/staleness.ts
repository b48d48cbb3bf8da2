import { countStaleUsages } from '../../store/stale-usages';
import type { App } from '../app';
import type { View } from '../book/book';
import { requireSelection } from '../selection';

export async function countStale({ db }: App, view: View, party?: string | null): Promise<number> {
  await requireSelection(db, view, { party });
  return countStaleUsages(db, view.scope.partiesOf(party));
}
