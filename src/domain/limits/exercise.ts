import type { Position } from '../positions';
import type { Regime } from '../regime';
import { seriesKey, type SeriesKey } from '../series';

export interface ExpectedExercise {
  readonly future: SeriesKey;
  /** Signed: positive for futures bought. */
  readonly quantity: number;
  /** False when the option has no delta, so that it may as well lapse. */
  readonly certain: boolean;
}

/** The futures that an option on futures is expected to become, judged under a regime from before its expiry. */
export function expectedExercise({ series: key, long, short }: Position, regime: Regime): ExpectedExercise | null {
  const { series, product } = regime.profile(key);
  const exercise = product.type === 'DELTA' ? product.root.exercise : undefined;
  if (!exercise || series.kind !== 'OPTIONS' || long === short) return null;
  const delta = regime.deltas.get(key);
  if (delta?.value.abs().lt(exercise.fromDelta)) return null;
  return {
    future: seriesKey({ kind: 'FUTURES', root: exercise.into, year: series.year, month: series.month }),
    quantity: series.right === 'CALL' ? long - short : short - long,
    certain: delta !== undefined,
  };
}
