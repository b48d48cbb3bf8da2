import type { Decimal } from '../../decimal';
import { expiryDay } from '../../expiry';
import { alwaysInForce, inForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import { contractMonth, type FutureSeries, type Series } from '../../series';
import { MINUTE_MS, yearOf, type IsoDate } from '../../time';
import { bandAround, type Band, type Ladder } from '../prices';
import { spanOn, type Span } from '../sessions/timetable';

/** The terms of volatility control for one contract on one date. */
export interface Control {
  readonly hours: readonly Span[];
  readonly lookBackMs: number;
  readonly coolingOffMs: number;
  /** Whether a session can have more than one trigger. */
  readonly repeats: boolean;
  readonly readings: readonly Provenance[];
  bandAround(reference: Decimal): Band;
}

/** A root's futures from the spot month on, as many as are covered. The spot month stays so through its last day. */
export function coveredFutures(rulebook: Rulebook, root: string, date: IsoDate): FutureSeries[] {
  const { roots, terms } = rulebook.data.market.volatility;
  const product = rulebook.productOf({ root, kind: 'FUTURES' }, date);
  if (!alwaysInForce(roots, date).value.includes(root) || product.type !== 'DELTA') return [];
  const future = (monthsAhead: number): FutureSeries => {
    const index = Number(date.slice(5, 7)) - 1 + monthsAhead;
    return { kind: 'FUTURES', root, year: yearOf(date) + Math.floor(index / 12), month: (index % 12) + 1 };
  };
  const { rule } = product.root.expiry ?? product.rules.expiry;
  const spot = expiryDay(future(0), rule, rulebook.calendar).date < date ? 1 : 0;
  return Array.from({ length: inForce(terms, date)?.value.months ?? 0 }, (_, ahead) => future(spot + ahead));
}

export function isEverCovered({ data }: Rulebook, { kind, root }: Series): boolean {
  return kind === 'FUTURES' && data.market.volatility.roots.some(({ value }) => value.includes(root));
}

export function controlOf(rulebook: Rulebook, series: Series, date: IsoDate, ladder: Ladder): Control | null {
  const rules = rulebook.data.market.volatility;
  const terms = inForce(rules.terms, date);
  if (!terms || series.kind !== 'FUTURES') return null;
  if (!coveredFutures(rulebook, series.root, date).map(contractMonth).includes(contractMonth(series))) return null;
  const hours = alwaysInForce(rules.hours, date);
  const { share, lookBackMinutes, coolingOffMinutes, repeats } = terms.value;
  return {
    hours: hours.value[rulebook.calendar.isHalfDay(date) ? 'halfDay' : 'fullDay'].map((period) => spanOn(date, period)),
    lookBackMs: lookBackMinutes * MINUTE_MS,
    coolingOffMs: coolingOffMinutes * MINUTE_MS,
    repeats,
    readings: [alwaysInForce(rules.roots, date), terms, hours, rules.reading],
    bandAround: (reference) => bandAround(reference, share, ladder),
  };
}
