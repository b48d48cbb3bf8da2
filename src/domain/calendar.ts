import { InputError } from './errors';
import { addDays, isWeekend, weekdayOf, yearOf, type IsoDate } from './time';

export const DAY_KINDS = ['holiday', 'weather_closed', 'half_day', 'open'] as const;
export type DayKind = (typeof DAY_KINDS)[number];

const FRIDAY = 5;

/** Which days the exchange is open. Outside its years it refuses to answer, unless asked through `provisional`. */
export class Calendar {
  constructor(
    private readonly years: ReadonlySet<number>,
    private readonly days: ReadonlyMap<IsoDate, DayKind>,
    private readonly guessesMissingYears = false,
  ) {}

  /** The same calendar, but one that takes every weekday of a missing year as open. Mark what comes of it. */
  get provisional(): Calendar {
    return new Calendar(this.years, this.days, true);
  }

  covers(date: IsoDate): boolean {
    return this.years.has(yearOf(date));
  }

  requireCovered(date: IsoDate): void {
    if (!this.covers(date) && !this.guessesMissingYears) {
      throw new InputError(`The calendar has no year ${yearOf(date)}. Add that year's holidays in a rule file.`);
    }
  }

  kindOf(date: IsoDate): DayKind | 'weekend' {
    this.requireCovered(date);
    return isWeekend(date) ? 'weekend' : (this.days.get(date) ?? 'open');
  }

  isBusinessDay(date: IsoDate): boolean {
    const kind = this.kindOf(date);
    return kind === 'open' || kind === 'half_day';
  }

  isHalfDay(date: IsoDate): boolean {
    return this.kindOf(date) === 'half_day';
  }

  /** Whether it is the last business day of its week. */
  endsWeek(date: IsoDate): boolean {
    return this.onOrBefore(addDays(date, FRIDAY - weekdayOf(date))) === date;
  }

  /** The business day `offset` business days from `from`. An offset of 0 rolls a closed day forward. */
  addBusinessDays(from: IsoDate, offset: number): IsoDate {
    if (offset === 0) return this.onOrAfter(from);
    let date = from;
    for (let left = Math.abs(offset); left > 0; left -= 1) {
      date = offset > 0 ? this.onOrAfter(addDays(date, 1)) : this.onOrBefore(addDays(date, -1));
    }
    return date;
  }

  onOrAfter(date: IsoDate): IsoDate {
    return this.isBusinessDay(date) ? date : this.onOrAfter(addDays(date, 1));
  }

  onOrBefore(date: IsoDate): IsoDate {
    return this.isBusinessDay(date) ? date : this.onOrBefore(addDays(date, -1));
  }
}
