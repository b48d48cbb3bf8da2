import type { Actor } from '../domain/access';
import type { Decimal } from '../domain/decimal';
import { checkDelta, type Delta } from '../domain/deltas';
import { atPath, InputError } from '../domain/errors';
import { seriesKey } from '../domain/series';
import type { IsoDate } from '../domain/time';
import { grouped } from '../domain/wording';
import { addDeltas } from '../store/deltas';
import type { App } from './app';
import type { View } from './book/book';
import type { Desk } from './book/desk';
import { revise } from './book/revision';
import { pageOf, type Page, type PageRequest } from './paging';
import { requireSelection, type Selection } from './selection';

const MAX_DELTAS_PER_CALL = 50_000;

export interface DeltaRequest {
  readonly series: string;
  readonly delta: Decimal;
  readonly date?: IsoDate | null;
}

/** The deltas in use, by series. */
export async function listDeltas(
  { db }: App,
  view: View,
  request: Pick<Selection, 'family'> & PageRequest,
): Promise<Page<Delta>> {
  await requireSelection(db, view, request);
  const { regime } = view;
  const live = [...regime.deltas.values()].filter(({ series }) => {
    const { expired, product } = regime.profile(series);
    return !expired && (request.family ?? product.family) === product.family;
  });
  return pageOf(request, live, ({ series }) => series);
}

/** All or none. */
export function setDeltas({ book }: App, actor: Actor, requests: readonly DeltaRequest[]): Promise<number> {
  if (requests.length > MAX_DELTAS_PER_CALL)
    throw new InputError(`One call may hold ${grouped(MAX_DELTAS_PER_CALL)} deltas. Send more as a file.`);
  return book.change(actor, async (desk) => {
    const { rulebook, date: today } = desk.reference.regime;
    const deltas = requests.map((request, index) => {
      const date = atPath([index, 'date'], () => rulebook.requireInHistory(request.date ?? today));
      const series = atPath([index, 'series'], () => rulebook.parseSeries(request.series, date));
      return {
        series: seriesKey(series),
        date,
        value: atPath([index, 'delta'], () => checkDelta(series, request.delta)),
      };
    });
    await loadDeltas(desk, deltas, null);
    return deltas.length;
  });
}

export async function loadDeltas(desk: Desk, deltas: readonly Delta[], jobId: string | null): Promise<void> {
  await addDeltas(desk.tx, deltas, desk.stamp);
  await revise(desk, ['deltas'], desk.cause('DELTA', jobId));
}
