import { Decimal, decimal } from '../decimal';
import { InputError } from '../errors';
import { alwaysInForce, type Provenance } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import type { ContractKind } from '../series';
import type { IsoDate } from '../time';
import { grouped } from '../wording';

export interface TierFigures {
  readonly kind: ContractKind;
  readonly issuedShares: Decimal;
  readonly turnoverShares: Decimal;
  readonly contractSize: Decimal;
}

export type TierStepKind = 'ISSUED_SHARES' | 'TURNOVER_FLOOR' | 'TURNOVER_CEILING' | 'LIQUIDITY_THRESHOLD';

/** Decimals are text here, so that a result can be stored as it is. */
export interface TierStep extends Provenance {
  readonly kind: TierStepKind;
  readonly threshold: string;
  readonly applied: boolean;
  readonly contractEquivalent: string;
  readonly arithmetic: string;
}

export interface TierResult {
  readonly contractEquivalent: string;
  readonly limit: number;
  readonly steps: readonly TierStep[];
  readonly tiers: readonly number[];
  readonly tiersReading: Provenance;
}

/** A quotient is cut, never rounded up, so that it cannot seem to reach a tier that it misses. */
const SHOWN_PLACES = 10;

/** Trading Procedures 5.9A: 5% of the issued shares, held between two shares of turnover and then capped by a third. */
export function tierOf(figures: TierFigures, rulebook: Rulebook, date: IsoDate): TierResult {
  const { kind, issuedShares, turnoverShares, contractSize } = checkFigures(figures);
  const { tiering } = rulebook.data;
  const rules = kind === 'OPTIONS' ? tiering.options : tiering.futures;
  const formula = alwaysInForce(tiering.formula, rulebook.requireInHistory(date));
  const liquidity = alwaysInForce(rules.liquidityThreshold, date);
  const { issuedShare, turnoverFloor, turnoverCeiling } = formula.value;

  const contractsIn = (shares: Decimal): string =>
    shares
      .div(contractSize)
      .toFixed(SHOWN_PLACES, Decimal.ROUND_DOWN)
      .replace(/\.?0+$/, '');
  const steps: TierStep[] = [];
  let shares = issuedShares.times(issuedShare);
  const step = (step: TierStepKind, share: Decimal, rule: Provenance, binds: (bound: Decimal) => boolean): void => {
    const [base, name] = step === 'ISSUED_SHARES' ? [issuedShares, 'issued'] : [turnoverShares, 'traded'];
    const threshold = base.times(share);
    const applied = binds(threshold);
    if (applied) shares = threshold;
    const contractEquivalent = contractsIn(shares);
    const sum = `${share.times(100).toFixed()}% of ${grouped(base)} shares ${name} is ${grouped(threshold)}`;
    const outcome = applied ? `so X = ${grouped(shares)} / ${grouped(contractSize)} =` : 'which leaves X at';
    steps.push({
      kind: step,
      threshold: threshold.toFixed(),
      applied,
      contractEquivalent,
      arithmetic: `${sum}, ${outcome} ${grouped(decimal(contractEquivalent))}.`,
      confidence: rule.confidence,
      source: rule.source,
    });
  };
  step('ISSUED_SHARES', issuedShare, formula, () => true);
  step('TURNOVER_FLOOR', turnoverFloor, formula, (floor) => shares.lt(floor));
  step('TURNOVER_CEILING', turnoverCeiling, formula, (ceiling) => shares.gt(ceiling));
  step('LIQUIDITY_THRESHOLD', liquidity.value, liquidity, (cap) => shares.gt(cap));

  const { value, confidence, source } = alwaysInForce(rules.tiers, date);
  const tiers = value.toSorted((a, b) => a - b);
  const limit = tiers.findLast((tier) => shares.gte(contractSize.times(tier))) ?? Math.min(...tiers);
  return { contractEquivalent: contractsIn(shares), limit, steps, tiers, tiersReading: { confidence, source } };
}

function checkFigures(figures: TierFigures): TierFigures {
  const refusal = (field: keyof TierFigures, message: string): InputError =>
    new InputError(message, 'INVALID', [field]);
  if (figures.issuedShares.lte(0)) throw refusal('issuedShares', 'The issued shares must be above 0.');
  if (figures.turnoverShares.lt(0)) throw refusal('turnoverShares', 'The turnover cannot be negative.');
  if (figures.contractSize.lte(0)) throw refusal('contractSize', 'The contract size must be above 0.');
  return figures;
}
