import type { Calendar } from '../calendar';
import { decimal, type Decimal } from '../decimal';
import type { DeltaTable } from '../deltas';
import { ONE, toFixed, type Fixed } from '../fixed';
import { alwaysInForce, inForce, type Provenance } from '../rules/dated';
import type { Product, Rulebook } from '../rules/rulebook';
import { contractMonth, seriesKey, type Series, type SeriesKey } from '../series';
import type { IsoDate } from '../time';
import { lineOf, type Line, type LimitKind } from './lines';

/**
 * What one contract of a series adds to one line. Every limit is linear in the long and the short side, so these
 * few numbers are all that keeping, checking and explaining an exposure need.
 */
export interface Term {
  readonly line: Line;
  readonly perLong: Fixed;
  readonly perShort: Fixed;
  /**
   * The series whose delta is missing, if one is. The amounts are then those at full delta (1 for a call, -1 for a
   * put), and the truth lies between them and nothing.
   */
  readonly unpriced: SeriesKey | null;
  readonly stale: boolean;
  /** The exchange's figure that was used, if one was. */
  readonly delta: { readonly value: Decimal; readonly date: IsoDate } | null;
  /** The readings that the amounts rest on. */
  readonly readings: readonly Provenance[];
}

export interface TermInputs {
  readonly rulebook: Rulebook;
  readonly deltas: DeltaTable;
  readonly date: IsoDate;
  /** A delta dated before this is stale. */
  readonly previousBusinessDay: IsoDate;
}

type DeltaProduct = Product & { type: 'DELTA' };

export function termsOf(series: Series, product: Product, expiry: IsoDate | null, inputs: TermInputs): Term[] {
  if (product.type === 'DELTA' && expiry !== null) {
    const amounts = deltaAmounts(series, product, inputs);
    return deltaLines(series, product, expiry, inputs).map((line) => ({ line, ...amounts }));
  }
  if (product.type === 'STOCK') return stockTerms(series, product, inputs);
  return [countTerm(lineOf(product.family, 'UNCLASSIFIED'), 0n, 0n, [])];
}

function countTerm(line: Line, perLong: Fixed, perShort: Fixed, readings: Provenance[]): Term {
  return { line, perLong, perShort, unpriced: null, stale: false, delta: null, readings };
}

function stockTerms(series: Series, product: Product & { type: 'STOCK' }, { rulebook, date }: TermInputs): Term[] {
  const { options, futures, adjustedContracts } = rulebook.data.stocks;
  const line = (kind: LimitKind, bucket?: string): Line => lineOf(product.family, kind, bucket);
  const readings = product.adjusted ? [adjustedContracts] : [];
  if (series.kind === 'OPTIONS') {
    // Trading Procedures 5.9, note 1. The two directions never offset, so a spread uses both.
    if (series.weekDay !== null) readings.push(options.weeklies);
    const [ofLong, ofShort] =
      series.right === 'CALL'
        ? (['BULLISH_CONTRACTS', 'BEARISH_CONTRACTS'] as const)
        : (['BEARISH_CONTRACTS', 'BULLISH_CONTRACTS'] as const);
    return [countTerm(line(ofLong), ONE, 0n, readings), countTerm(line(ofShort), 0n, ONE, readings)];
  }
  const month = countTerm(line('SINGLE_MONTH_CONTRACTS', contractMonth(series)), ONE, ONE, [
    ...readings,
    futures.monthCount,
  ]);
  return inForce(futures.singleMonthMultiple, date)
    ? [countTerm(line('NET_CONTRACTS'), ONE, -ONE, readings), month]
    : [month];
}

function deltaLines(
  series: Series,
  { family, rules, root }: DeltaProduct,
  expiry: IsoDate,
  inputs: TermInputs,
): Line[] {
  const { rulebook, date } = inputs;
  const lines = [lineOf(family, 'NET_DELTA')];
  if (root.miniOf && inForce(rules.miniDeltaLimit, date)) lines.push(lineOf(family, 'MINI_DELTA', series.kind));
  const spot = rules.spotMonth;
  if (spot?.roots.includes(series.root) && inForce(spot.limit, date)) {
    if (date >= windowStart(expiry, spot.businessDays, rulebook.calendar))
      lines.push(lineOf(family, 'SPOT_MONTH_DELTA'));
  }
  return lines;
}

/** The first of the `days` business days that end on the expiry day. */
function windowStart(expiry: IsoDate, days: number, calendar: Calendar): IsoDate {
  return calendar.provisional.addBusinessDays(expiry, 1 - days);
}

function deltaAmounts(series: Series, { root }: DeltaProduct, inputs: TermInputs): Omit<Term, 'line'> {
  const { deltas, date, previousBusinessDay } = inputs;
  const weight = alwaysInForce(root.weight, date);
  const own = deltas.get(seriesKey(series));
  const amounts = (perContract: Decimal, rest: Partial<Term>): Omit<Term, 'line'> => {
    const perLong = toFixed(perContract);
    const stale = rest.delta ? rest.delta.date < previousBusinessDay : false;
    return { perLong, perShort: -perLong, unpriced: null, stale, delta: null, readings: [weight], ...rest };
  };

  if (series.kind === 'FUTURES') {
    if (!root.announcedWeight) return amounts(weight.value, {});
    // A weight never changes sign. One that seems to is a mistake, and would count a long as a hedge.
    const announced = own?.value.isNegative() === weight.value.isNegative() ? own : undefined;
    return announced ? amounts(announced.value, { delta: announced }) : amounts(weight.value, { stale: true });
  }
  const standard = seriesKey({ ...series, root: root.miniOf ?? series.root });
  const delta = deltas.get(standard) ?? own;
  if (delta) return amounts(weight.value.times(delta.value), { delta });
  return amounts(weight.value.times(decimal(series.right === 'CALL' ? 1 : -1)), { unpriced: standard });
}

/** Whether two lists of terms give every holding the same tallies. */
export function sameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  const spell = (terms: readonly Term[]): string =>
    terms.map((term) => [term.line.key, term.perLong, term.perShort, term.unpriced, term.stale].join()).join();
  return spell(a) === spell(b);
}
