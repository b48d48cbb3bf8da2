import { InputError, quoted } from '../../domain/errors';
import { calendarDateOf, isDate, parseInstant, type IsoDate } from '../../domain/time';
import type { DateOrder } from '../read-options';

/** Chooses between the two readings of a date whose year comes last. One may be no date at all. */
export type OrderOf = (text: string, readings: Readonly<Record<DateOrder, IsoDate | null>>) => DateOrder;

export interface Month {
  readonly year: number;
  readonly month: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MAX_LENGTH = 64;

const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d{1,2})\2(\d{1,2})|(\d\d)(\d\d)| ?年 ?(\d{1,2}) ?月 ?(\d{1,2}) ?[日號号]?)$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th)?[-/ ]?([a-z]{3,9})\.?[-/, ]*(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ](\d{1,2})(?:st|nd|rd|th)?[-, ]+(\d{4})$/i;
const TIME =
  /(?:^|T|,? |(?<=日))(?:(上午|下午) ?)?(\d{1,2})[:時时](\d\d)(?:[:分](\d\d)(?:[.,](\d{1,9}))?秒?|分)? ?([ap]m)? ?(Z|HKT|UTC|GMT|(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?)?$/i;

const twoDigits = (value: number | string): string => String(value).padStart(2, '0');
const fullYear = (year: string): number => Number(year) + (year.length === 2 ? 2000 : 0);
const tidy = (text: string): string => text.slice(0, MAX_LENGTH).normalize('NFKC').replace(/\s+/g, ' ');

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function orderOfNumbers(first: number, second: number): DateOrder | null {
  if (first > 12 === second > 12 || Math.max(first, second) > 31) return null;
  return first > 12 ? 'day-first' : 'month-first';
}

/** The order that a date anywhere in some text shows its file to use. */
export function orderShownBy(text: string): DateOrder | null {
  const [, first, , second] = /(?<![\w/.-])(\d{1,2})([-/.])(\d{1,2})\2(?:20)?\d\d(?![\d/.-])/.exec(text) ?? [];
  return first === undefined ? null : orderOfNumbers(Number(first), Number(second));
}

function dayOf(text: string, orderOf: OrderOf): IsoDate | null {
  const spell = (year = '', month: number | string = '', day = ''): IsoDate | null => {
    const date = `${fullYear(year)}-${twoDigits(month)}-${twoDigits(day)}`;
    return isDate(date) ? date : null;
  };
  let parts: RegExpExecArray | null;
  if ((parts = YEAR_FIRST.exec(text))) {
    return spell(parts[1], parts[3] ?? parts[5] ?? parts[7], parts[4] ?? parts[6] ?? parts[8]);
  }
  if ((parts = DAY_THEN_NAME.exec(text))) return spell(parts[3], monthNamed(parts[2] ?? ''), parts[1]);
  if ((parts = NAME_THEN_DAY.exec(text))) return spell(parts[3], monthNamed(parts[1] ?? ''), parts[2]);
  if (!(parts = YEAR_LAST.exec(text))) return null;
  const [, first, , second, year] = parts;
  const readings = { 'day-first': spell(year, second, first), 'month-first': spell(year, first, second) };
  return readings[readings['day-first'] === readings['month-first'] ? 'day-first' : orderOf(text, readings)];
}

interface Moment {
  /** What stands before the time. */
  readonly day: string;
  /** ISO 8601, with its zone if it has one. */
  readonly time: string | null;
  readonly hasZone: boolean;
}

function momentOf(written: string): Moment {
  const text = tidy(written);
  const parts = TIME.exec(text);
  if (!parts) return { day: text, time: null, hasZone: false };
  const [, chineseHalf, hours, minutes, seconds = '00', fraction = '0', latinHalf, zone] = parts;
  const half = (chineseHalf ?? latinHalf)?.toLowerCase();
  const isAfternoon = half === 'pm' || half === '下午';
  const hour = half && Number(hours) <= 12 ? (Number(hours) % 12) + (isAfternoon ? 12 : 0) : Number(hours);
  return {
    day: text.slice(0, parts.index).trim(),
    time: `${twoDigits(hour)}:${minutes}:${seconds}.${fraction}${offsetOf(zone?.toUpperCase())}`,
    hasZone: zone !== undefined,
  };
}

function offsetOf(zone = 'HKT'): string {
  if (zone === 'HKT') return '';
  const [, sign, hours = '', minutes = '00'] = /([-+])(\d\d??):?(\d\d)?$/.exec(zone) ?? [];
  return sign ? `${sign}${twoDigits(hours)}:${minutes}` : 'Z';
}

function refusal(text: string, what: string, example: string): InputError {
  const isSerial = /^[3-6]\d{4}([.,]\d+)?$/.test(text);
  const mend = isSerial
    ? "It looks like a spreadsheet's count of days: format the column as dates."
    : `Write it like ${example}.`;
  return new InputError(`${quoted(text)} is not ${what}. ${mend}`);
}

function dateIn(text: string, orderOf: OrderOf): IsoDate | null {
  const { day, time, hasZone } = momentOf(text);
  const date = dayOf(day, orderOf);
  return date && hasZone ? calendarDateOf(parseInstant(`${date}T${time}`)) : date;
}

/** A time after the date is dropped, once it has been brought to Hong Kong's. */
export function readDate(text: string, orderOf: OrderOf): IsoDate {
  const date = dateIn(text, orderOf);
  if (!date) throw refusal(text, 'a date', '2026-03-10');
  return date;
}

/** A time with no zone is Hong Kong's. `dateOfTime` gives the day of a time that stands alone. */
export function readInstant(text: string, orderOf: OrderOf, dateOfTime?: (time: string) => IsoDate | null): Date {
  const { day, time } = momentOf(text);
  const date = time && (day === '' ? dateOfTime?.(time) : dayOf(day, orderOf));
  if (!date) throw refusal(text, 'a date with a time', '2026-03-10 09:15:00');
  return parseInstant(`${date}T${time}`);
}

/** A contract's expiry, given as its month or as its day. */
export function readExpiry(written: string, orderOf: OrderOf): Month | IsoDate {
  const text = tidy(written);
  const { year, month, name } =
    [
      /^(?<year>20\d\d)(?:[-/.]|年|(?=\d\d$))(?<month>\d\d?)月?$/,
      /^(?<month>\d\d?)[-/](?<year>20\d\d)$/,
      /^(?<name>[a-z]{3,9})[-/ ]?(?<year>(?:20)?\d\d)$/i,
      /^(?<year>[1-9]\d)(?<month>\d\d)$/,
    ]
      .map((pattern) => pattern.exec(text)?.groups)
      .find(Boolean) ?? {};
  const number = name === undefined ? Number(month) : monthNamed(name);
  if (year !== undefined && number >= 1 && number <= 12) return { year: fullYear(year), month: number };
  const date = dateIn(text, orderOf);
  if (!date) throw refusal(written, 'a month or a date', '2026-03 or 2026-03-30');
  return date;
}
