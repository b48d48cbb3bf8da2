import { Decimal } from '../decimal';
import type { LimitStatus } from '../limits/usage';
import { ZERO, type CapitalTerms } from './terms';

/** A participant's margin liabilities in Hong Kong dollars. Null where an input is missing. */
export interface Margins {
  readonly grossMargin: Decimal | null;
  readonly netMargin: Decimal | null;
}

export const NO_MARGINS: Margins = { grossMargin: ZERO, netMargin: ZERO };
export const UNKNOWN_MARGINS: Margins = { grossMargin: null, netMargin: null };

/** What the day close makes of some margins. */
export interface Assessment extends Margins {
  readonly grossLimit: Decimal | null;
  readonly netLimit: Decimal | null;
  readonly grossExcess: Decimal | null;
  readonly netExcess: Decimal | null;
  /** What must be paid for the grace. */
  readonly additionalMargin: Decimal | null;
  /** The least increase of capital that brings both margins within their limits. */
  readonly capitalToCure: Decimal | null;
  readonly isOver: boolean;
  /** Neither is over, and neither is unknown. */
  readonly isClear: boolean;
}

const centsUp = (amount: Decimal): Decimal => amount.toDecimalPlaces(2, Decimal.ROUND_UP);

/** No margin at all is within any limit, even one that is not known. */
export function excessOf(margin: Decimal | null, limit: Decimal | null): Decimal | null {
  if (margin?.isZero()) return ZERO;
  return margin && limit && Decimal.max(margin.minus(limit), 0);
}

/** HKCC Procedures 5.2. Amounts that must be enough are rounded up. */
export function assess({ grossMargin, netMargin }: Margins, terms: CapitalTerms): Assessment {
  const { grossLimit, netLimit, capital } = terms;
  const [grossExcess, netExcess] = [excessOf(grossMargin, grossLimit), excessOf(netMargin, netLimit)];
  const larger = grossExcess && netExcess && Decimal.max(grossExcess, netExcess);
  const needed =
    grossMargin && netMargin && Decimal.max(grossMargin.div(terms.grossMultiple), netMargin.div(terms.netMultiple));
  return {
    grossMargin,
    netMargin,
    grossLimit,
    netLimit,
    grossExcess,
    netExcess,
    additionalMargin: larger && centsUp(larger.times(terms.additionalMarginShare)),
    capitalToCure: larger?.isZero() ? ZERO : needed && capital && centsUp(needed.minus(capital)),
    isOver: [grossExcess, netExcess].some((excess) => excess?.gt(0)),
    isClear: larger?.isZero() ?? false,
  };
}

/** HKCC Procedures 5.4. */
export function nightMarginOf(netMargin: Decimal | null, terms: CapitalTerms): Decimal | null {
  const cover = terms.advanceDeposit.plus(terms.additionalMarginPaid).times(terms.nightCoverMultiple);
  return netMargin && Decimal.max(netMargin.minus(cover), 0);
}

/** As it stands when the limit is tested. */
export function marginStatus(margin: Decimal | null, limit: Decimal | null, warningShare: Decimal): LimitStatus {
  if (!margin || !limit) return 'UNKNOWN';
  if (margin.isZero()) return 'WITHIN';
  if (margin.gte(limit)) return margin.eq(limit) ? 'AT_LIMIT' : 'BREACH';
  return margin.gte(limit.times(warningShare)) ? 'WARNING' : 'WITHIN';
}
