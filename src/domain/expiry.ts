import type { Calendar } from './calendar';
import { weeklyExpiry, type Series } from './series';
import { addDays, dateOf, weekdayOf, type IsoDate } from './time';

const WEDNESDAY = 3;
const FRIDAY = 5;

function third(weekday: number, { year, month }: Series): IsoDate {
  const first = dateOf(year, month, 1);
  return addDays(first, ((weekday - weekdayOf(first) + 7) % 7) + 14);
}

const MONTHLY_EXPIRY = {
  /** The business day before the month's last business day. */
  MONTH_END: ({ year, month }: Series, calendar: Calendar): IsoDate =>
    calendar.addBusinessDays(calendar.onOrBefore(dateOf(year, month + 1, 0)), -1),
  /** The third Friday, or the business day before it if closed. */
  THIRD_FRIDAY: (series: Series, calendar: Calendar): IsoDate => calendar.onOrBefore(third(FRIDAY, series)),
  /** Two business days before the third Wednesday, which first rolls forward if closed. */
  BEFORE_THIRD_WEDNESDAY: (series: Series, calendar: Calendar): IsoDate =>
    calendar.addBusinessDays(calendar.onOrAfter(third(WEDNESDAY, series)), -2),
};

export type ExpiryRule = keyof typeof MONTHLY_EXPIRY;
export const EXPIRY_RULES = Object.keys(MONTHLY_EXPIRY) as ExpiryRule[];

export interface ExpiryDay {
  readonly date: IsoDate;
  /** Worked out from weekends alone, as the calendar lacks the year. */
  readonly provisional: boolean;
}

export function expiryDay(series: Series, rule: ExpiryRule, calendar: Calendar): ExpiryDay {
  const date = weeklyExpiry(series) ?? MONTHLY_EXPIRY[rule](series, calendar.provisional);
  return { date, provisional: !calendar.covers(date) };
}
