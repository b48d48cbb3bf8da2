import type { Calendar } from '../calendar';
import { alwaysInForce } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { addDays, dateOf, yearOf, type IsoDate } from '../time';

/** The days whose turnover one year's review counts. */
export interface ReviewPeriod {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

function timetableOf(
  year: number,
  { data }: Rulebook,
): { firstMonth: number; lastMonth: number; effectiveMonth: number } {
  return alwaysInForce(data.tiering.timetable, dateOf(year, 12, 31)).value;
}

export function reviewPeriod(year: number, rulebook: Rulebook): ReviewPeriod {
  const { firstMonth, lastMonth } = timetableOf(year, rulebook);
  return { from: dateOf(year, firstMonth, 1), to: addDays(dateOf(year, lastMonth + 1, 1), -1) };
}

/** The first business day of the next April. */
export function effectiveDate(year: number, rulebook: Rulebook, calendar = rulebook.calendar): IsoDate {
  return calendar.onOrAfter(dateOf(year + 1, timetableOf(year, rulebook).effectiveMonth, 1));
}

/** The latest year whose period has reached its last business day. */
export function reviewYearOn(date: IsoDate, rulebook: Rulebook): number {
  const year = yearOf(date);
  return date >= rulebook.calendar.provisional.onOrBefore(reviewPeriod(year, rulebook).to) ? year : year - 1;
}

export function businessDaysIn({ from, to }: ReviewPeriod, calendar: Calendar): IsoDate[] {
  const days: IsoDate[] = [];
  for (let day = from; day <= to; day = addDays(day, 1)) if (calendar.isBusinessDay(day)) days.push(day);
  return days;
}
