import { decimal } from './decimal';
import { InputError, quoted } from './errors';
import { isDate, yearOf, type IsoDate } from './time';

export const CONTRACT_KINDS = ['OPTIONS', 'FUTURES'] as const;
export type ContractKind = (typeof CONTRACT_KINDS)[number];
export type OptionRight = 'CALL' | 'PUT';

export interface FutureSeries {
  readonly kind: 'FUTURES';
  readonly root: string;
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
}

export interface OptionSeries extends Omit<FutureSeries, 'kind'> {
  readonly kind: 'OPTIONS';
  readonly right: OptionRight;
  /** A decimal with no needless zeros. */
  readonly strike: string;
  /** The day of expiry of a weekly; null for a monthly. */
  readonly weekDay: number | null;
}

export type Series = FutureSeries | OptionSeries;

/** An HKATS name with the year in full, such as `HSI26000L2026`. Names repeat each decade; keys never do. */
export type SeriesKey = string;

export const ROOT_PATTERN = /^[A-Z0-9]{3}$/;
const FUTURE_MONTHS = 'FGHJKMNQUVXZ';
const OPTION_MONTHS = 'ABCDEFGHIJKLMNOPQRSTUVWX';
const NAME = /^([A-Z0-9]{3})(\d{1,7}(?:\.\d{1,6})?)?([A-Z])(\d)(?:W(\d{1,2}))?$/;
const KEY = /^([A-Z0-9]{3})([\d.]+)?([A-Z])(\d{4})(?:W(\d{2}))?$/;

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** Reads an HKATS name. Its year digit means the year from one before that of `date` to eight after it. */
export function parseSeriesName(name: string, date: IsoDate): Series {
  const parts = NAME.exec(name.toUpperCase());
  if (!parts) {
    throw new InputError(`${quoted(name)} is not a series name. Names look like HSIZ6, HSI26000L6 or HSI27000A6W23.`);
  }
  const earliest = yearOf(date) - 1;
  return assemble(name, parts, earliest + ((Number(parts[4]) - (earliest % 10) + 10) % 10));
}

export function seriesOfKey(key: SeriesKey): Series {
  const parts = KEY.exec(key);
  if (!parts) throw new RangeError(`${key} is not a series key`);
  return assemble(key, parts, Number(parts[4]));
}

function assemble(name: string, [, root = '', strike, letter = '', , week]: RegExpExecArray, year: number): Series {
  const refuse = (cause: string): InputError => new InputError(`${quoted(name)} ${cause}`);
  if (strike === undefined) {
    if (week !== undefined) throw refuse('is a weekly with no strike. Only options have weeklies.');
    const month = FUTURE_MONTHS.indexOf(letter) + 1;
    if (month === 0) throw refuse(`has no month ${letter}. A future's month is one of ${FUTURE_MONTHS}.`);
    return { kind: 'FUTURES', root, year, month };
  }
  const index = OPTION_MONTHS.indexOf(letter);
  if (index < 0) throw refuse(`has no month ${letter}. Calls are A-L and puts M-X.`);
  const price = decimal(strike);
  if (price.isZero() || price.decimalPlaces() > 2) throw refuse('needs a strike above 0, with at most two decimals.');
  const series: OptionSeries = {
    kind: 'OPTIONS',
    root,
    year,
    month: (index % 12) + 1,
    right: index < 12 ? 'CALL' : 'PUT',
    strike: price.toFixed(),
    weekDay: week === undefined ? null : Number(week),
  };
  const expiry = weeklyExpiry(series);
  if (expiry !== null && !isDate(expiry)) throw refuse(`expires on day ${week}, which ${contractMonth(series)} lacks.`);
  return series;
}

function spell(series: Series, year: number, spellStrike: (strike: string) => string): string {
  if (series.kind === 'FUTURES') return `${series.root}${FUTURE_MONTHS.charAt(series.month - 1)}${year}`;
  const letter = OPTION_MONTHS.charAt(series.month - 1 + (series.right === 'PUT' ? 12 : 0));
  const week = series.weekDay === null ? '' : `W${twoDigits(series.weekDay)}`;
  return `${series.root}${spellStrike(series.strike)}${letter}${year}${week}`;
}

export function seriesKey(series: Series): SeriesKey {
  return spell(series, series.year, (strike) => strike);
}

/** The canonical name: an index strike is whole, and any other has two decimals. */
export function seriesName(series: Series, wholeStrikes: boolean): string {
  return spell(series, series.year % 10, (strike) => (wholeStrikes ? strike : decimal(strike).toFixed(2)));
}

export function rootOfKey(key: SeriesKey): string {
  return key.slice(0, 3);
}

/** `YYYY-MM`. A weekly belongs to the month in its name. */
export function contractMonth({ year, month }: Series): string {
  return `${year}-${twoDigits(month)}`;
}

export function weeklyExpiry(series: Series): IsoDate | null {
  if (series.kind === 'FUTURES' || series.weekDay === null) return null;
  return `${contractMonth(series)}-${twoDigits(series.weekDay)}`;
}
