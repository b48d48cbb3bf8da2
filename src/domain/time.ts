import { InputError, quoted } from './errors';

/** A Hong Kong calendar date, `YYYY-MM-DD`. These sort as text. */
export type IsoDate = string;
/** A Hong Kong time of day, `HH:MM` or `HH:MM:SS`. */
export type TimeOfDay = string;

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Hong Kong has kept UTC+8 all year since 1979, long before the first rule here. */
const UTC_OFFSET_MS = 8 * HOUR_MS;
/** The night session runs past midnight, so the hours to 03:00 belong to the evening before. */
const BUSINESS_DATE_START_HOUR = 3;

const utcDate = (ms: number): IsoDate => new Date(ms).toISOString().slice(0, 10);

export function isDate(text: string): boolean {
  if (!/^[1-9]\d{3}-\d{2}-\d{2}$/.test(text)) return false;
  const ms = Date.parse(text);
  return !Number.isNaN(ms) && utcDate(ms) === text;
}

export function parseDate(text: string): IsoDate {
  if (!isDate(text)) throw new InputError(`${quoted(text)} is not a date. Write it as YYYY-MM-DD.`);
  return text;
}

/** Reads an ISO 8601 instant. One with no zone is Hong Kong's. */
export function parseInstant(text: string): Date {
  const [, date = '', time, zone = '+08:00'] =
    /^(\S{10})[T ]((?:[01]\d|2[0-3]):\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? [];
  const instant = new Date(isDate(date) ? `${date}T${time}${zone}` : NaN);
  if (Number.isNaN(instant.getTime())) {
    throw new InputError(`${quoted(text)} is not an instant. Write it like 2026-03-10T09:15:00+08:00.`);
  }
  return instant;
}

export function formatInstant(instant: Date): string {
  return new Date(instant.getTime() + UTC_OFFSET_MS).toISOString().replace('Z', '+08:00');
}

export function dateOf(year: number, month: number, day: number): IsoDate {
  return utcDate(Date.UTC(year, month - 1, day));
}

export function yearOf(date: IsoDate): number {
  return Number(date.slice(0, 4));
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return utcDate(Date.parse(date) + days * DAY_MS);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(date: IsoDate): number {
  return new Date(date).getUTCDay();
}

export function isWeekend(date: IsoDate): boolean {
  return weekdayOf(date) % 6 === 0;
}

export function instantAt(date: IsoDate, time: TimeOfDay): Date {
  return new Date(`${date}T${time}+08:00`);
}

export function calendarDateOf(instant: Date): IsoDate {
  return utcDate(instant.getTime() + UTC_OFFSET_MS);
}

export function businessDateOf(instant: Date): IsoDate {
  return utcDate(instant.getTime() + UTC_OFFSET_MS - BUSINESS_DATE_START_HOUR * HOUR_MS);
}

/** When a rule, limit or approval dated `date` comes into force. */
export function startOfBusinessDate(date: IsoDate): Date {
  return new Date(Date.parse(date) - UTC_OFFSET_MS + BUSINESS_DATE_START_HOUR * HOUR_MS);
}
