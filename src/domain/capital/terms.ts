import { Decimal, decimal } from '../decimal';
import { alwaysInForce } from '../rules/dated';
import type { IsoDate } from '../time';
import type { CapitalEntry, CapitalLedger, Matter } from './entries';
import type { CapitalRules } from './rules';

export const ZERO = decimal(0);

export type CapitalBasis = 'LIQUID' | 'ADJUSTED';

/** One participant's capital and limits on one date, in Hong Kong dollars. Null where no capital is known. */
export interface CapitalTerms {
  readonly basis: CapitalBasis | null;
  readonly statedCapital: Decimal | null;
  readonly apportionedCapital: Decimal | null;
  readonly reserveFundCash: Decimal;
  /** What the multiples apply to. */
  readonly capital: Decimal | null;
  readonly grossMultiple: Decimal;
  readonly netMultiple: Decimal;
  readonly nightMultiple: Decimal;
  readonly nightCoverMultiple: Decimal;
  readonly grossLimit: Decimal | null;
  readonly netLimit: Decimal | null;
  readonly nightLimit: Decimal | null;
  readonly advanceDeposit: Decimal;
  readonly additionalMarginPaid: Decimal;
  readonly additionalMarginShare: Decimal;
}

type Multiple = Extract<Matter, `${string}Multiple`>;

/** HKCC Procedures 5.1. Reserve fund cash is added to liquid capital, and not to a registered institution's. */
export function termsOn(ledger: CapitalLedger, participant: string, date: IsoDate, rules: CapitalRules): CapitalTerms {
  const entry = (matter: Matter): CapitalEntry | undefined => ledger.inForce(matter, participant, date);
  const multiple = (matter: Multiple): Decimal => entry(matter)?.value ?? alwaysInForce(rules[matter], date).value;

  const stated = entry('capital');
  const basis = stated ? (stated.kind === 'LIQUID_CAPITAL' ? 'LIQUID' : 'ADJUSTED') : null;
  const statedCapital = stated?.value ?? null;
  const apportionedCapital = statedCapital && apportion(statedCapital, entry('apportionment'));
  const reserveFundCash = basis === 'ADJUSTED' ? ZERO : (entry('reserveFundCash')?.value ?? ZERO);
  const capital = apportionedCapital?.plus(reserveFundCash) ?? null;
  const limit = (matter: Multiple): Decimal | null => capital && Decimal.max(capital, 0).times(multiple(matter));
  return {
    basis,
    statedCapital,
    apportionedCapital,
    reserveFundCash,
    capital,
    grossMultiple: multiple('grossMultiple'),
    netMultiple: multiple('netMultiple'),
    nightMultiple: multiple('nightMultiple'),
    nightCoverMultiple: multiple('nightCoverMultiple'),
    grossLimit: limit('grossMultiple'),
    netLimit: limit('netMultiple'),
    nightLimit: limit('nightMultiple'),
    advanceDeposit: entry('advanceDeposit')?.value ?? ZERO,
    additionalMarginPaid: entry('additionalMargin')?.value ?? ZERO,
    additionalMarginShare: alwaysInForce(rules.additionalMarginShare, date).value,
  };
}

/** No one can set aside more than there is. */
function apportion(capital: Decimal, apportionment: CapitalEntry | undefined): Decimal {
  if (!apportionment?.value) return capital;
  const { kind, value } = apportionment;
  return Decimal.min(capital, kind === 'APPORTIONED_AMOUNT' ? value : capital.times(value).div(100));
}
