import { alwaysInForce, type Provenance } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { addDays, calendarDateOf, instantAt, MINUTE_MS, yearOf, type IsoDate } from '../time';

export interface Deadline extends Provenance {
  /** Past the calendar it comes from weekends alone, and so is the earliest that the deadline can be. */
  readonly earliest: Date;
  /** Why the deadline is not known, if it is not. */
  readonly problem: string | null;
}

/** It is worked out each time and never stored, so it moves when a closure is added to the calendar. */
export function deadlineOf(tradingDay: IsoDate, { data, calendar }: Rulebook): Deadline {
  const { value, confidence, source } = alwaysInForce(data.reporting.deadline, tradingDay);
  const date = calendar.provisional.addBusinessDays(tradingDay, value.businessDays);
  const problem = calendar.covers(date)
    ? null
    : `The calendar has no year ${yearOf(date)}, so the deadline is not known. Add that year's holidays in a rule file.`;
  return { earliest: instantAt(date, value.time), problem, confidence, source };
}

/** The events of an unfiled report, in the order that they come. */
export const DEADLINE_NOTICES = ['REPORT_DUE', 'REPORT_OVERDUE'] as const;
export type DeadlineNotice = (typeof DEADLINE_NOTICES)[number];

/** The last notice that a day's unfiled reports should have had by now. */
export function noticeDue(tradingDay: IsoDate, rulebook: Rulebook, now: Date): DeadlineNotice | null {
  const left = deadlineOf(tradingDay, rulebook).earliest.getTime() - now.getTime();
  const lead = alwaysInForce(rulebook.data.reporting.reminderMinutes, tradingDay).value * MINUTE_MS;
  return left <= 0 ? 'REPORT_OVERDUE' : left <= lead ? 'REPORT_DUE' : null;
}

/** The latest day whose reports are past their deadline. */
export function lastOverdueDay(rulebook: Rulebook, now: Date): IsoDate {
  let day = calendarDateOf(now);
  while (deadlineOf(day, rulebook).earliest > now) day = addDays(day, -1);
  return day;
}
