import { isWorse } from '../limits/days';
import { usageKey } from '../limits/usage';
import { compareText } from '../text';
import type { IsoDate } from '../time';
import type { PastDay } from './chronicle';

/** An unbroken run of one limit's days with one status. */
export interface Spell {
  readonly from: IsoDate;
  to: IsoDate;
  days: number;
  worstDay: PastDay;
}

/** Joins days into spells. Each limit's days come oldest first. */
export class Spells {
  private readonly found: Spell[] = [];
  private readonly running = new Map<string, Spell>();

  get size(): number {
    return this.found.length;
  }

  /** By party, and then oldest first. */
  get all(): Spell[] {
    const partyOf = ({ worstDay }: Spell): string => worstDay.worst.party;
    return this.found.toSorted((a, b) => compareText(partyOf(a), partyOf(b)) || compareText(a.from, b.from));
  }

  add(day: PastDay): void {
    const key = usageKey(day.worst);
    const spell = this.running.get(key);
    if (spell?.worstDay.worst.status === day.worst.status) {
      spell.to = day.date;
      spell.days += 1;
      if (isWorse(day.worst, spell.worstDay.worst)) spell.worstDay = day;
    } else {
      const fresh = { from: day.date, to: day.date, days: 1, worstDay: day };
      this.found.push(fresh);
      this.running.set(key, fresh);
    }
  }

  /** Ends the spell of every limit but these. */
  keepOnly(days: readonly PastDay[]): void {
    const kept = new Set(days.map(({ worst }) => usageKey(worst)));
    for (const key of this.running.keys()) if (!kept.has(key)) this.running.delete(key);
  }
}
