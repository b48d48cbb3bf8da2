import type { Decimal } from '../../decimal';
import { isWithin, type Band } from '../prices';
import { isDuring, type Span } from '../sessions/timetable';
import type { Control } from './control';

export interface Print {
  readonly at: Date;
  readonly price: Decimal;
}

export type CoolingOffSource = 'EXCHANGE' | 'INFERRED';

export interface CoolingOff extends Span, Band {
  readonly source: CoolingOffSource;
}

export type VolatilityStatus = 'NOT_MONITORED' | 'AWAITING_TRADE' | 'MONITORING' | 'COOLING_OFF' | 'TRIGGER_USED';

export interface VolatilityState {
  readonly status: VolatilityStatus;
  readonly band: Band | null;
  /** The one that is running. */
  readonly coolingOff: CoolingOff | null;
}

export const idle = (status: VolatilityStatus): VolatilityState => ({ status, band: null, coolingOff: null });

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Volatility control over one contract through one morning or afternoon. It is shown trades in time order. */
export class Watch {
  /**
   * @param tape The trades that have counted so far, oldest first. It needs only the session's first, the first since
   *   the latest trigger, and those that will be looked back to.
   * @param coolingOffs Those so far, and all that the exchange has announced, oldest first.
   */
  constructor(
    private readonly control: Control,
    private readonly close: Date,
    private readonly tape: Print[],
    readonly coolingOffs: CoolingOff[],
  ) {}

  stateAt(at: Date): VolatilityState {
    const { control, tape } = this;
    const last = this.coolingOffs.findLast(({ start }) => start <= at);
    if (last && at < last.end) return { status: 'COOLING_OFF', band: last, coolingOff: last };
    if (at >= this.close || !control.hours.some((hours) => isDuring(at, hours))) return idle('NOT_MONITORED');
    if (last && !control.repeats) return idle('TRIGGER_USED');

    const firstIndex = last ? this.countUpTo(last.start.getTime()) : 0;
    const first = tape[firstIndex];
    if (!first || first.at > at) return idle('AWAITING_TRADE');
    // After a cooling-off with no trade, nothing before the next trade can be the reference.
    const oldest = last && first.at >= last.end ? firstIndex : 0;
    const reference = tape[Math.max(oldest, this.countUpTo(at.getTime() - control.lookBackMs) - 1)] ?? first;
    return { status: 'MONITORING', band: control.bandAround(reference.price), coolingOff: null };
  }

  /** Whether the trade counts. One outside the band is an attempt that the exchange stops, and may be a trigger. */
  observe(trade: Print): boolean {
    const { status, band } = this.stateAt(trade.at);
    const counts = !band || isWithin(trade.price, band) || (status === 'MONITORING' && !this.stop(trade, band));
    if (counts) this.tape.push(trade);
    return counts;
  }

  /** Starts a cooling-off, unless a notice says that it came later. The notice's band then judges the trade. */
  private stop({ at, price }: Print, band: Band): boolean {
    const { control, coolingOffs } = this;
    const end = new Date(Math.min(at.getTime() + control.coolingOffMs, this.close.getTime()));
    const next = coolingOffs.find(({ start }) => start > at);
    if (next && next.start < end) return !isWithin(price, next);
    if (next && !control.repeats) return false;
    coolingOffs.splice(next ? coolingOffs.indexOf(next) : coolingOffs.length, 0, {
      ...band,
      start: at,
      end,
      source: 'INFERRED',
    });
    return true;
  }

  /** How many trades of the tape are at or before an instant. */
  private countUpTo(epochMs: number): number {
    let [low, high] = [0, this.tape.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.tape[middle] as Print).at.getTime() <= epochMs) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
