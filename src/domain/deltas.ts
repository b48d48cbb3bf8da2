import type { Decimal } from './decimal';
import { InputError } from './errors';
import { MAX_DELTA_PLACES } from './fixed';
import type { Series, SeriesKey } from './series';
import type { IsoDate } from './time';

/** The exchange's delta of one long contract on one date. For a total-return future, its announced weight. */
export interface Delta {
  readonly series: SeriesKey;
  readonly date: IsoDate;
  readonly value: Decimal;
}

/** For each series, its latest delta dated on or before one business date. */
export type DeltaTable = ReadonlyMap<SeriesKey, Delta>;

/** Of two deltas with one date, the later in the list stands. */
export function deltasOn(deltas: Iterable<Delta>, date: IsoDate): DeltaTable {
  const table = new Map<SeriesKey, Delta>();
  for (const delta of deltas) {
    if (delta.date <= date && delta.date >= (table.get(delta.series)?.date ?? '')) table.set(delta.series, delta);
  }
  return table;
}

const MAX_FUTURE_WEIGHT = 20;

export function checkDelta(series: Series, value: Decimal): Decimal {
  const refuse = (rule: string): InputError => new InputError(`${rule}, so it cannot be ${value.toFixed()}.`);
  if (value.decimalPlaces() > MAX_DELTA_PLACES) throw refuse(`A delta has at most ${MAX_DELTA_PLACES} decimals`);
  if (series.kind === 'FUTURES') {
    if (value.isZero() || value.abs().gt(MAX_FUTURE_WEIGHT)) {
      throw refuse(`A future's delta is its weight, which is not 0 and at most ${MAX_FUTURE_WEIGHT} in size`);
    }
  } else if (series.right === 'CALL') {
    if (value.lt(0) || value.gt(1)) throw refuse("A call's delta lies between 0 and 1");
  } else if (value.gt(0) || value.lt(-1)) throw refuse("A put's delta lies between -1 and 0");
  return value;
}
