import { Decimal } from '../decimal';
import { atPath, InputError } from '../errors';
import { alwaysInForce } from '../rules/dated';
import type { IsoDate } from '../time';
import { grouped } from '../wording';
import { adjustmentOf, checkPositive, type Adjustment, type CorporateEvent } from './events';
import type { AdjustmentRules } from './rules';

/** A series name holds two decimals of its strike. */
const PRICE_PLACES = 2;
const LEAST_PRICE = '0.01';

export interface ContractTerms {
  /** An option's strike, or a future's last settlement price. */
  readonly price: Decimal;
  readonly contractSize: Decimal;
}

/** An adjustment whose ratio is known, with the rounding of its day. */
export interface Scale {
  readonly ratio: Decimal;
  readonly floor: Decimal | null;
  readonly sizePlaces: number;
}

export function scaleOf(ratio: Decimal, floor: Decimal | null, rules: AdjustmentRules, date: IsoDate): Scale {
  return { ratio, floor, sizePlaces: alwaysInForce(rules.rounding, date).value.sizePlaces };
}

/** Never zero, so that every series has a successor. */
export function adjustedPrice(price: Decimal, ratio: Decimal): Decimal {
  return Decimal.max(price.times(ratio).toDecimalPlaces(PRICE_PLACES), LEAST_PRICE);
}

/** The size follows from the rounded price, so that the contract keeps its value and each strike gets its own size. */
export function adjustedTerms({ price, contractSize }: ContractTerms, scale: Scale): ContractTerms {
  const newPrice = adjustedPrice(price, scale.ratio);
  const size = scale.floor?.gt(scale.ratio) ? contractSize.div(scale.floor) : price.times(contractSize).div(newPrice);
  return { price: newPrice, contractSize: size.toDecimalPlaces(scale.sizePlaces) };
}

/** The size that a temporary root is listed under. Those of its series differ from it by their rounding. */
export function nominalSize(contractSize: Decimal, { ratio, floor, sizePlaces }: Scale): Decimal {
  return contractSize.div(Decimal.max(ratio, floor ?? 0)).toDecimalPlaces(sizePlaces);
}

export interface PreviewRequest extends CorporateEvent {
  readonly contractSize: Decimal;
  readonly prices: readonly Decimal[];
}

export interface Preview extends Adjustment {
  readonly ratio: Decimal;
  readonly terms: ContractTerms[];
}

const MAX_PRICES = 1000;

export function previewAdjustment(request: PreviewRequest, rules: AdjustmentRules, date: IsoDate): Preview {
  const contractSize = atPath(['contractSize'], () => checkPositive(request.contractSize, 'contract size'));
  if (request.prices.length > MAX_PRICES)
    throw new InputError(`Give at most ${grouped(MAX_PRICES)}.`, 'INVALID', ['prices']);
  const { ratio, ...adjustment } = adjustmentOf(request, rules, date);
  if (!ratio) {
    throw new InputError("A preview needs the spin-off's prices, or its published ratio.", 'INVALID', ['spinOff']);
  }
  const scale = scaleOf(ratio, adjustment.floor, rules, date);
  const terms = request.prices.map((given, index) => {
    const price = atPath(['prices', index], () => checkPositive(given, 'price'));
    return adjustment.adjusted ? adjustedTerms({ price, contractSize }, scale) : { price, contractSize };
  });
  return { ...adjustment, ratio, terms };
}
