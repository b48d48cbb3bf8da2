import { decimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { expiryDay } from '../../domain/expiry';
import type { Rulebook } from '../../domain/rules/rulebook';
import { ROOT_PATTERN, seriesName, type OptionRight, type OptionSeries, type Series } from '../../domain/series';
import { isDate, yearOf, type IsoDate } from '../../domain/time';
import type { Month } from './dates';

export interface SeriesParts {
  readonly root: string;
  readonly expiry: Month | IsoDate;
  /** Null for a future. */
  readonly option: { readonly right: OptionRight; readonly strike: Decimal } | null;
}

const FUTU_FUTURE = /^([A-Z0-9]{3})(\d\d)(0[1-9]|1[0-2])$/;
const FUTU_OPTION = /^([A-Z0-9]{3})(\d\d)(\d\d)(\d\d)([CP])(\d{3,10})$/;
const CONTINUOUS = /^[A-Z0-9]{3}(MAIN|CURRENT|NEXT|DAY|1!|C\d\.HK)$/;
const FUTU_STRIKE_SCALE = 1000;

/** Reads an HKATS name or a Futu symbol, as it would be meant on `date`. */
export function readSeries(text: string, rulebook: Rulebook, date: IsoDate): Series {
  const symbol = text.toUpperCase().replace(/^HK\./, '');
  if (CONTINUOUS.test(symbol)) {
    throw new InputError(
      `${quoted(text)} is a continuous symbol, which names no month. Give the contract, like HK.HSI2610 or HSIV6.`,
    );
  }
  const parts = futuParts(symbol, text);
  return parts ? seriesOfParts(parts, rulebook, date) : rulebook.parseSeries(text, date);
}

function futuParts(symbol: string, text: string): SeriesParts | null {
  const future = FUTU_FUTURE.exec(symbol);
  if (future) {
    const [, root = '', year, month] = future;
    return { root, expiry: { year: Number(`20${year}`), month: Number(month) }, option: null };
  }
  const [, root, year, month, day, right, strike = ''] = FUTU_OPTION.exec(symbol) ?? [];
  if (root === undefined) return null;
  const expiry = `20${year}-${month}-${day}`;
  if (!isDate(expiry)) throw new InputError(`${quoted(text)} expires on ${expiry}, which is not a date.`);
  return {
    root,
    expiry,
    option: { right: right === 'C' ? 'CALL' : 'PUT', strike: decimal(strike).div(FUTU_STRIKE_SCALE) },
  };
}

/** An option whose expiry is a day other than its month's is a weekly. */
export function seriesOfParts({ root, expiry, option }: SeriesParts, rulebook: Rulebook, date: IsoDate): Series {
  if (!ROOT_PATTERN.test(root))
    throw new InputError(`${quoted(root)} is not a root. Give the HKATS code, like HSI or TCH.`);
  const { year, month } =
    typeof expiry === 'string' ? { year: yearOf(expiry), month: Number(expiry.slice(5, 7)) } : expiry;
  let series: Series = { kind: 'FUTURES', root, year, month };
  if (option) {
    const { right, strike } = option;
    if (strike.lte(0) || strike.decimalPlaces() > 2) {
      throw new InputError(`A strike is above 0, with at most two decimals, so it cannot be ${strike.toFixed()}.`);
    }
    series = { kind: 'OPTIONS', root, year, month, right, strike: strike.toFixed(), weekDay: null };
    if (typeof expiry === 'string') series = { ...series, weekDay: weekDayOf(series, expiry, rulebook, date) };
  }
  const named = rulebook.parseSeries(seriesName(series, true), date);
  if (named.year !== year)
    throw new InputError(`No ${root} contract of ${year} can be held on ${date}. Check the expiry.`);
  return named;
}

function weekDayOf(monthly: OptionSeries, expiry: IsoDate, rulebook: Rulebook, date: IsoDate): number | null {
  const product = rulebook.productOf(monthly, date);
  const { rule } =
    product.type === 'DELTA' ? (product.root.expiry ?? product.rules.expiry) : rulebook.data.stocks.expiry;
  if (expiryDay(monthly, rule, rulebook.calendar).date === expiry) return null;
  // A spreadsheet turns "Mar-26" into the first of March. As a weekly, that would drop out as expired.
  const day = Number(expiry.slice(8));
  const calendar = rulebook.calendar.provisional;
  if (calendar.onOrBefore(expiry) !== expiry || (day === 1 && !calendar.endsWeek(expiry))) {
    throw new InputError(
      `No option expires on ${expiry}. Give its last trading day, or its month as ${expiry.slice(0, 7)}.`,
    );
  }
  return day;
}
