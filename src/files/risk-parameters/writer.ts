import { decimal } from '../../domain/decimal';
import type { Rulebook } from '../../domain/rules/rulebook';
import { parseSeriesName, type Series } from '../../domain/series';
import type { IsoDate } from '../../domain/time';

/** A risk parameter file to make up, for a demo, a benchmark or a test. Whole numbers are as the file holds them. */
export interface MadeUpFile {
  readonly date: IsoDate;
  readonly intraday?: boolean;
  /** `HH:MM` on its date. */
  readonly createdAt?: string;
  readonly clientLevel?: boolean;
  /** HKD for one unit of each currency. */
  readonly rates?: Readonly<Record<string, string>>;
  readonly commodities: readonly MadeUpCommodity[];
  readonly credits?: readonly { readonly priority?: number; readonly percent: string; readonly legs: Legs<string> }[];
}

/** A tier's number or a commodity's code, then the ratio and the side. */
type Legs<Of> = readonly (readonly [Of, number | string, 'A' | 'B'])[];

export interface MadeUpCommodity {
  readonly code: string;
  readonly currency?: string;
  readonly riskExponent?: number;
  /** First and last month, `YYYYMM`, numbered from 1. By default one tier holds every month. */
  readonly tiers?: readonly (readonly [number, number])[];
  /** By default a spread is one for one within tier 1. */
  readonly spreads?: readonly { readonly priority?: number; readonly rate: number; readonly legs?: Legs<number> }[];
  readonly spotMonths?: readonly { readonly month: number; readonly inSpreads: number; readonly outright: number }[];
  readonly shortOptionRate?: number;
  readonly shortOptionMethod?: 1 | 2;
  readonly series: readonly MadeUpSeries[];
}

export interface MadeUpSeries {
  /** An HKATS name, as it is meant on the file's date. */
  readonly name: string;
  /** Sixteen losses of one long contract. */
  readonly losses: readonly number[];
  /** 1 by default. */
  readonly delta?: string;
  readonly price?: number;
  /** Gives its maturity a record B. */
  readonly deltaScaling?: string;
  /** `YYYYMM`. Makes it an option on that month's future. */
  readonly futuresMonth?: number;
}

const EXCHANGE = 'HKF';
/** Each scenario's price move in thirds of the scan range. The last two are a move of three ranges, weighted 30%. */
const MOVES = [0, 0, 1, 1, -1, -1, 2, 2, -2, -2, 3, 3, -3, -3, 2.7, -2.7];
const ONE_FOR_ONE: Legs<number> = [
  [1, 1, 'A'],
  [1, 1, 'B'],
];

/** The array of a contract that moves in a straight line, and loses `range` on a full fall. Below 0 suits a put. */
export function linearLosses(range: number): number[] {
  return MOVES.map((thirds) => 0 - Math.round((range * thirds) / 3));
}

/** The text of the file, in the U2 layout. */
export function writeRiskParameters(file: MadeUpFile, rulebook: Pick<Rulebook, 'hasWholeStrikes'>): string {
  const day = file.date.replaceAll('-', '');
  const time = (file.createdAt ?? (file.intraday ? '12:00' : '18:30')).replace(':', '');
  const lines = [
    `0 MADEUP${day}${file.intraday ? 'I ' : 'SF'}     ${day}${time}U2`.padEnd(50) + (file.clientLevel ? 'C' : 'A'),
    ...Object.entries(file.rates ?? {}).map(([currency, rate]) => `T ${currency} HKD ${digits(rate, 10, 6)}`),
    ...file.commodities.flatMap((commodity) => {
      const listed = commodity.series.map((terms) => list(terms, parseSeriesName(terms.name, file.date), rulebook));
      return [...definition(commodity, listed), ...charges(commodity), ...scalings(listed), ...listed.flatMap(array)];
    }),
    ...(file.credits ?? []).flatMap(({ priority, percent, legs }, index) =>
      inGroups(
        legs.map(([code, ratio, side]) => `${EXCHANGE}Y${code.padEnd(6)}${digits(ratio, 7, 4)}${side}`),
        4,
      ).map((group) => `6 ALL${digits(priority ?? index + 1, 4)}${digits(percent, 7, 4)}${group}`),
    ),
  ];
  return `${lines.join('\r\n')}\r\n`;
}

/** A series with the text of the fields that name it. */
interface Listed extends MadeUpSeries {
  readonly product: string;
  readonly type: string;
  readonly right: string;
  readonly dates: string;
  readonly strike: string;
}

function list(terms: MadeUpSeries, series: Series, rulebook: Pick<Rulebook, 'hasWholeStrikes'>): Listed {
  const product = series.root.padEnd(10);
  const month = series.year * 100 + series.month;
  if (series.kind === 'FUTURES') {
    return { ...terms, product, type: 'FUT', right: ' ', dates: String(month).padEnd(18), strike: digits(0, 7) };
  }
  return {
    ...terms,
    product,
    type: terms.futuresMonth ? 'OOF' : 'OOP',
    right: series.right.charAt(0),
    dates: `${terms.futuresMonth ?? month}   ${month}${series.weekDay ? digits(series.weekDay, 2) : '  '} `,
    strike: digits(series.strike, 7, rulebook.hasWholeStrikes(series.root) ? 0 : 2),
  };
}

function definition({ code, currency = 'HKD', riskExponent = 0 }: MadeUpCommodity, listed: Listed[]): string[] {
  const products = new Set(listed.map(({ product, type }) => `${product}${type}   `));
  return inGroups([...products], 6).map(
    (group) => `2 ${EXCHANGE} ${code.padEnd(6)}${riskExponent}${currency} F    ${group}`,
  );
}

function charges(commodity: MadeUpCommodity): string[] {
  const { tiers = [[190001, 299912]], spreads = [], spotMonths = [], shortOptionRate = 0 } = commodity;
  const start = `${commodity.code.padEnd(6)}10`;
  const tierSlots = tiers.map(([first, last], index) => `${digits(index + 1, 2)}${first}${last}`);
  const spotSlots = spotMonths.map(
    ({ month, inSpreads, outright }, index) =>
      `${digits(index + 1, 2)}${month}${digits(inSpreads, 7)}${digits(outright, 7)}`,
  );
  const minimum = `${digits(shortOptionRate, 7)}100100100${commodity.shortOptionMethod ?? ''}`;
  return [
    ...inGroups(tierSlots, 4).map((group) => `3 ${start}${group}`),
    ...spreads.map(({ priority, rate, legs = ONE_FOR_ONE }, index) => {
      const slots = legs.map(
        ([tier, ratio, side], leg) => [leg + 1, tier, ratio].map((n) => digits(n, 2)).join('') + side,
      );
      return `C ${start}${digits(priority ?? index + 1, 2)}${digits(legs.length, 2)}${digits(rate, 7)}${slots.join('')}`;
    }),
    ...inGroups(spotSlots.length > 0 ? spotSlots : [''], 2).map(
      (group) => `4 ${start}${digits(spotMonths.length, 2)}${group}`.padEnd(62) + minimum,
    ),
  ];
}

function scalings(listed: Listed[]): Set<string> {
  return new Set(
    listed.flatMap(({ product, type, dates, deltaScaling }) =>
      deltaScaling ? [`B ${EXCHANGE}${product}${type}${dates}`.padEnd(85) + digits(deltaScaling, 6, 4)] : [],
    ),
  );
}

function array({ product, type, right, dates, strike, losses, delta = '1', price = 0 }: Listed): string[] {
  const name = `${EXCHANGE}${product}${product}${type}${right}${dates}${strike}`;
  const values = losses.map((loss) => signed(loss, 5));
  return [
    `81${name}${values.slice(0, 9).join('')}`,
    `82${name}${values.slice(9).join('')}${signed(delta, 5, 4)}${digits(0, 8)}${signed(price, 7)}`,
  ];
}

function digits(value: number | string, width: number, places = 0): string {
  const text =
    places === 0
      ? String(value)
      : decimal(value)
          .times(10 ** places)
          .toFixed();
  if (text.length > width || !/^\d+$/.test(text)) throw new RangeError(`${value} does not fit in ${width} digits`);
  return text.padStart(width, '0');
}

function signed(value: number | string, width: number, places = 0): string {
  const text = String(value);
  return text.startsWith('-') ? `${digits(text.slice(1), width, places)}-` : `${digits(text, width, places)}+`;
}

function inGroups(slots: readonly string[], size: number): string[] {
  const count = Math.ceil(slots.length / size);
  return Array.from({ length: count }, (_, group) => slots.slice(group * size, (group + 1) * size).join(''));
}
