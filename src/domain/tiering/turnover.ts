import type { Decimal } from '../decimal';
import { alwaysInForce } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import type { IsoDate } from '../time';
import { grouped } from '../wording';

/** One stock's figures for one year's review, as they were loaded, however wrong. */
export interface Turnover {
  readonly stockCode: string;
  readonly year: number;
  readonly issuedShares: Decimal | null;
  readonly turnoverShares: Decimal | null;
  /** Where daily volumes were added up, the business days that had none. */
  readonly missingDays: readonly IsoDate[];
}

const DAYS_NAMED = 3;

/** Why no limit may rest on the figures, or null if they are sound. */
export function faultOf(turnover: Turnover, rulebook: Rulebook, date: IsoDate): string | null {
  const { stockCode, issuedShares, turnoverShares, missingDays } = turnover;
  if (!issuedShares) return `${stockCode} has no issued shares. Load them.`;
  if (!turnoverShares) return `${stockCode} has no turnover. Load it.`;
  if (missingDays.length > 0) {
    const named = missingDays.slice(0, DAYS_NAMED).join(', ');
    const more = missingDays.length > DAYS_NAMED ? ` and ${missingDays.length - DAYS_NAMED} more business days` : '';
    return `${stockCode} has no volume for ${named}${more}. Load the whole period, with 0 for a day without trades.`;
  }
  const figures = `${stockCode} has a turnover of ${grouped(turnoverShares)} on ${grouped(issuedShares)} issued shares`;
  if (![issuedShares, turnoverShares].every((count) => count.isInteger() && count.gt(0))) {
    return `${figures}. Both must be whole numbers above 0.`;
  }
  const { least, most } = alwaysInForce(rulebook.data.tiering.plausibleTurnover, date).value;
  if (turnoverShares.lt(issuedShares.times(least)) || turnoverShares.gt(issuedShares.times(most))) {
    return `${figures}, which is not from ${least.toFixed()} to ${most.toFixed()} times as many. Give both in shares, not in dollars, lots or thousands.`;
  }
  return null;
}
