import type { Actor } from '../domain/access';
import type { Decimal } from '../domain/decimal';
import { checkDelta, type Delta } from '../domain/deltas';
import { atPath } from '../domain/errors';
import { seriesKey } from '../domain/series';
import type { IsoDate } from '../domain/time';
import { addDeltas } from '../store/deltas';
import type { App } from './app';
import type { Desk } from './book/desk';
import { revise } from './book/revision';

export interface DeltaRequest {
  readonly series: string;
  readonly delta: Decimal;
  readonly date?: IsoDate | null;
}

/** All or none. */
export function setDeltas({ book }: App, actor: Actor, requests: readonly DeltaRequest[]): Promise<number> {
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
