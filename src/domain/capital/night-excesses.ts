import type { Decimal } from '../decimal';
import type { Cause } from '../events';
import type { CapitalUsage } from './usages';

/** How a participant stood against its T+1 limit just after something happened. */
export interface Sighting {
  readonly at: Date;
  readonly cause: Cause;
  readonly usage: CapitalUsage;
}

/** An unbroken run over the T+1 limit. */
export interface NightExcess {
  readonly opening: Sighting;
  peak: Sighting;
  /** Null while it lasts. */
  closing: Sighting | null;
}

/** Collects one participant's excesses from sightings in time order. An excess lasts through an unknown margin. */
export class ExcessWatch {
  readonly excesses: NightExcess[] = [];
  private open: NightExcess | null = null;
  private last: Sighting | null = null;

  see(sighting: Sighting): void {
    const { open } = this;
    const { status, exposure } = sighting.usage;
    this.last = sighting;
    if (status === 'BREACH') {
      if (!open) this.excesses.push((this.open = { opening: sighting, peak: sighting, closing: null }));
      else if (exposure?.gt(open.peak.usage.exposure ?? 0)) open.peak = sighting;
    } else if (open && status !== 'UNKNOWN') {
      open.closing = sighting;
      this.open = null;
    }
  }

  endSession(at: Date, cause: Cause): void {
    if (this.last) this.see({ at, cause, usage: { ...this.last.usage, applies: false, status: 'WITHIN' } });
  }
}

/** A breach of the T+1 limit that has been raised. */
export interface RaisedBreach {
  readonly id: string;
  readonly openedAt: Date;
  readonly closedAt: Date | null;
  readonly peak: Decimal;
}

export interface MatchedExcess extends NightExcess {
  /** Null if it has yet to be raised. */
  readonly raised: RaisedBreach | null;
}

/**
 * Pairs excesses with the breaches already raised, both oldest first, so that a stretch can be retraced any number of
 * times and raise nothing twice. What a late fill adds to the end of a closed breach is a new one.
 */
export function matchExcesses(excesses: readonly NightExcess[], breaches: readonly RaisedBreach[]): MatchedExcess[] {
  const unmatched = new Set(breaches);
  return excesses.map((excess) => {
    const [start, end] = [excess.opening.at.getTime(), excess.closing?.at.getTime() ?? Infinity];
    // Many fills can share an instant, so one that only touches the end may belong to the next excess.
    const covered = [...unmatched]
      .filter(({ openedAt, closedAt }) => openedAt.getTime() <= end && (closedAt?.getTime() ?? Infinity) >= start)
      .filter(({ openedAt }, index) => index === 0 || openedAt.getTime() < end);
    for (const breach of covered) unmatched.delete(breach);

    const raised = covered.find(({ closedAt }) => !closedAt) ?? covered.at(-1) ?? null;
    const at = raised?.closedAt;
    if (!at || at.getTime() >= end) return { ...excess, raised };
    const { opening, peak, closing } = excess;
    return { opening: { ...opening, at }, peak: peak.at < at ? { ...peak, at } : peak, closing, raised: null };
  });
}
