import type { Fixed } from '../fixed';
import { FLAT, isFlat, type Holding } from '../positions';
import type { SeriesKey } from '../series';
import type { Term } from './terms';

export interface Range {
  readonly low: Fixed;
  readonly high: Fixed;
}

/** What a change of one holding does to one line. */
export interface Posting {
  readonly term: Term;
  readonly amount: Fixed;
  /** 1 if the position is new, -1 if it is gone, and otherwise 0. */
  readonly positions: number;
}

// Most holdings have one side only, and each operation on a bigint allocates another.
const times = (amount: Fixed, count: number): Fixed => (count === 0 || amount === 0n ? 0n : amount * BigInt(count));
const plus = (a: Fixed, b: Fixed): Fixed => (a === 0n ? b : b === 0n ? a : a + b);

export function postingOf(term: Term, after: Holding, before: Holding = FLAT): Posting {
  return {
    term,
    amount: plus(times(term.perLong, after.long - before.long), times(term.perShort, after.short - before.short)),
    positions: Number(isFlat(before)) - Number(isFlat(after)),
  };
}

/** The running total of one line for one party. Tallies add up, so a change is posted without the rest of the book. */
export class Tally {
  /** The sum of all that is priced. */
  known: Fixed = 0n;
  positions = 0;
  stalePositions = 0;
  /** For each series with no delta, what the party's net holding of it adds at full delta. Null when there is none. */
  unpriced: Map<SeriesKey, Fixed> | null = null;
  private unpricedLow: Fixed = 0n;
  private unpricedHigh: Fixed = 0n;

  /** A new tally, which leaves its parts as they are. */
  static sum(...parts: readonly (Tally | undefined)[]): Tally {
    return parts.reduce<Tally>((total, part) => (part ? total.add(part) : total), new Tally());
  }

  post({ term, amount, positions }: Posting): this {
    if (term.unpriced === null) this.known = plus(this.known, amount);
    else this.addUnpriced(term.unpriced, amount);
    this.positions += positions;
    if (term.stale) this.stalePositions += positions;
    return this;
  }

  add(other: Tally): this {
    this.known += other.known;
    this.positions += other.positions;
    this.stalePositions += other.stalePositions;
    for (const [series, amount] of other.unpriced ?? []) this.addUnpriced(series, amount);
    return this;
  }

  addUnpriced(series: SeriesKey, amount: Fixed): void {
    const unpriced = this.unpriced ?? new Map<SeriesKey, Fixed>();
    const before = unpriced.get(series) ?? 0n;
    const after = before + amount;
    this.unpricedLow += (after < 0n ? after : 0n) - (before < 0n ? before : 0n);
    this.unpricedHigh += (after > 0n ? after : 0n) - (before > 0n ? before : 0n);
    if (after === 0n) unpriced.delete(series);
    else unpriced.set(series, after);
    this.unpriced = unpriced.size > 0 ? unpriced : null;
  }

  /** The values that the exposure can take: one value, unless a delta is missing. */
  get range(): Range {
    if (!this.unpriced) return { low: this.known, high: this.known };
    return { low: this.known + this.unpricedLow, high: this.known + this.unpricedHigh };
  }

  get isEmpty(): boolean {
    return this.positions === 0 && this.known === 0n && this.stalePositions === 0 && !this.unpriced;
  }

  equals(other: Tally): boolean {
    return (
      this.known === other.known &&
      this.positions === other.positions &&
      this.stalePositions === other.stalePositions &&
      this.unpriced?.size === other.unpriced?.size &&
      (!this.unpriced || [...this.unpriced].every(([series, amount]) => other.unpriced?.get(series) === amount))
    );
  }
}

/** The end of a range that is nearest zero: the least that the exposure can be in size. */
export function leastOf({ low, high }: Range): Fixed {
  return low > 0n ? low : high < 0n ? high : 0n;
}

/** The greatest size that the exposure can have. */
export function reachOf({ low, high }: Range): Fixed {
  return high > -low ? high : -low;
}
