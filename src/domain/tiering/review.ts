import { classFamily, type StockClass } from '../classes';
import { groupBy } from '../maps';
import type { Rulebook } from '../rules/rulebook';
import type { ContractKind } from '../series';
import { compareText } from '../text';
import { addDays, type IsoDate } from '../time';
import { tierOf, type TierResult } from './formula';
import { effectiveDate, reviewPeriod } from './timetable';
import { faultOf, type Turnover } from './turnover';

export type TierChange = 'RAISED' | 'LOWERED' | 'UNCHANGED';

/** What a review makes of one class. Decimals are text, so that it can be stored as it is. */
export interface ReviewedClass {
  readonly family: string;
  readonly kind: ContractKind;
  readonly stockCode: string;
  readonly contractSize: string;
  readonly issuedShares: string | null;
  readonly turnoverShares: string | null;
  /** Exactly one of these two is null. */
  readonly result: TierResult | null;
  readonly problem: string | null;
  readonly oldLimit: number;
  readonly publishedLimit: number | null;
  readonly newLimit: number;
  readonly change: TierChange;
}

export interface ReviewInputs {
  readonly year: number;
  /** By stock code. */
  readonly turnover: ReadonlyMap<string, Turnover>;
  /** By family, the limits that have been loaded to start on the effective date. They outrank the formula. */
  readonly published: ReadonlyMap<string, number>;
}

/** A class's terms on a date. One that was loaded only later is taken to have had its first terms. */
export function termsAround(family: string, date: IsoDate, rulebook: Rulebook): StockClass | null {
  const starts = rulebook.classes.filter((terms) => classFamily(terms) === family).map((terms) => terms.effectiveFrom);
  return rulebook.classOn(family, date) ?? rulebook.classOn(family, starts.sort()[0] ?? date);
}

/** Every class that has a limit of its own, by family. The tiers are those in force when the result starts. */
export function reviewClasses({ year, turnover, published }: ReviewInputs, rulebook: Rulebook): ReviewedClass[] {
  const effectiveFrom = effectiveDate(year, rulebook);
  const families = [...groupBy(rulebook.classes, classFamily).keys()].sort(compareText);
  return families.flatMap((family) => {
    const terms = termsAround(family, reviewPeriod(year, rulebook).to, rulebook);
    const oldLimit = termsAround(family, addDays(effectiveFrom, -1), rulebook)?.positionLimit;
    if (!terms || !oldLimit) return [];

    const { kind, stockCode, contractSize } = terms;
    const figures = turnover.get(stockCode);
    const { issuedShares, turnoverShares } = figures ?? {};
    const problem = figures
      ? faultOf(figures, rulebook, effectiveFrom)
      : `No turnover of ${year} is loaded for ${stockCode}.`;
    const result =
      problem === null && issuedShares && turnoverShares
        ? tierOf({ kind, issuedShares, turnoverShares, contractSize }, rulebook, effectiveFrom)
        : null;
    const publishedLimit = published.get(family) ?? null;
    const newLimit = publishedLimit ?? result?.limit ?? oldLimit;
    return {
      family,
      kind,
      stockCode,
      contractSize: contractSize.toFixed(),
      issuedShares: issuedShares?.toFixed() ?? null,
      turnoverShares: turnoverShares?.toFixed() ?? null,
      result,
      problem,
      oldLimit,
      publishedLimit,
      newLimit,
      change: newLimit > oldLimit ? 'RAISED' : newLimit < oldLimit ? 'LOWERED' : 'UNCHANGED',
    };
  });
}

/** The terms that would give the classes these limits from a date on, where they do not have them already. */
export function termsWithNewLimits(
  classes: readonly Pick<ReviewedClass, 'family' | 'newLimit'>[],
  effectiveFrom: IsoDate,
  rulebook: Rulebook,
): StockClass[] {
  return classes.flatMap(({ family, newLimit }) => {
    const terms = termsAround(family, effectiveFrom, rulebook);
    if (!terms?.positionLimit || terms.positionLimit === newLimit) return [];
    return { ...terms, positionLimit: newLimit, effectiveFrom };
  });
}
