import type { Decimal } from '../decimal';
import type { Fixed } from '../fixed';
import { entryOf } from '../maps';
import { inCents } from '../margin/components';
import type { MarginModel } from '../margin/model';
import { NetPool, type Held } from '../margin/pools';

interface Part {
  readonly pool: NetPool;
  /** As it counts in the sum. */
  margin: Fixed | null;
}

/** A sum of net margins that is read after every fill. Only the pools that have moved are margined again. */
export class RunningMargin {
  private readonly parts = new Map<string, Part>();
  private readonly moved = new Set<Part>();
  private known = 0n;
  private unknowns = 0;

  /** `rest` is the margin of all that will not move. */
  constructor(
    private readonly model: MarginModel,
    rest: Fixed | null,
  ) {
    this.count(rest, 1);
  }

  move(pool: string, change: Held): void {
    const part = entryOf(this.parts, pool, () => ({ pool: new NetPool(this.model), margin: 0n }));
    part.pool.move(change);
    this.moved.add(part);
  }

  total(): Decimal | null {
    for (const part of this.moved) {
      this.count(part.margin, -1);
      part.margin = part.pool.margin().total;
      this.count(part.margin, 1);
    }
    this.moved.clear();
    return this.unknowns > 0 ? null : inCents(this.known);
  }

  private count(margin: Fixed | null, times: 1 | -1): void {
    if (margin === null) this.unknowns += times;
    else this.known += margin * BigInt(times);
  }
}
