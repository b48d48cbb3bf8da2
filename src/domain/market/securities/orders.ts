import type { Decimal } from '../../decimal';
import type { Side } from '../../positions';
import { alwaysInForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import type { IsoDate } from '../../time';
import { judgePrice, type Ladder, type PriceBound, type PriceReason } from '../prices';
import { nominalPrice, quotationRange, type PriceRange, type Quotes } from './quotation';
import { Spreads, type SecurityTerms } from './spreads';

export type SecurityOrderType = 'LIMIT' | 'ENHANCED_LIMIT';
type BoundCode = 'OUTSIDE_QUOTATION_RANGE' | 'THROUGH_OPPOSITE_PRICE' | 'FAR_FROM_NOMINAL_PRICE';
export type SecurityReasonCode = BoundCode | 'OFF_TICK';
export type SecurityCheck = 'QUOTATION_RANGE' | 'ORDER_TYPE' | 'NOMINAL_PRICE';

export interface SecurityOrder extends Quotes {
  readonly side: Side;
  readonly price: Decimal;
  /** A limit order by default. */
  readonly type?: SecurityOrderType | null;
}

export interface SecurityVerdict {
  readonly allowed: boolean;
  readonly reasons: readonly PriceReason<SecurityReasonCode>[];
  readonly unchecked: readonly { readonly check: SecurityCheck; readonly message: string }[];
  readonly nominalPrice: Decimal | null;
  readonly readings: readonly Provenance[];
}

type Bound = PriceBound<BoundCode> | null;

/** Judges an order in continuous trading. */
export function checkSecurityOrder(
  rulebook: Rulebook,
  terms: SecurityTerms,
  order: SecurityOrder,
  date: IsoDate,
): SecurityVerdict {
  const spreads = new Spreads(rulebook, terms.spreadTable, date);
  const { ladder } = spreads;
  spreads.requireCovered(order.price, ['price']);
  const rules = rulebook.data.market.quotation;
  const range = quotationRange(rulebook, terms, order, date);
  const reach = alwaysInForce(rules.enhancedLimitSpreads, date);
  const multiple = alwaysInForce(
    terms.structuredProduct ? rules.structuredProductNominalMultiple : rules.nominalMultiple,
    date,
  );
  const nominal = nominalPrice(order);

  const checks: [SecurityCheck, Bound, missing: string][] = [
    [
      'QUOTATION_RANGE',
      rangeBound(order, range),
      'There is no reference price. Give a bid, an ask or the previous close.',
    ],
    [
      'ORDER_TYPE',
      typeBound(order, ladder, reach.value),
      `No best ${order.side === 'BUY' ? 'ask' : 'bid'} was given. If there is one, the order may be priced through it.`,
    ],
    [
      'NOMINAL_PRICE',
      nominal && nominalBound(nominal, ladder, multiple.value),
      'There is no nominal price. Give the last trade or the previous close.',
    ],
  ];
  const reasons = judgePrice(
    order,
    ladder,
    checks.flatMap(([, bound]) => bound ?? []),
  );
  return {
    allowed: reasons.length === 0,
    reasons,
    unchecked: checks.flatMap(([check, bound, message]) => (bound ? [] : { check, message })),
    nominalPrice: nominal,
    readings: [...range.readings, reach, multiple],
  };
}

function rangeBound({ side }: SecurityOrder, { lowestBuy, highestSell }: PriceRange): Bound {
  const code = 'OUTSIDE_QUOTATION_RANGE';
  return side === 'BUY'
    ? lowestBuy && { code, lowest: lowestBuy, message: `The lowest buy is ${lowestBuy.toFixed()}.` }
    : highestSell && { code, highest: highestSell, message: `The highest sell is ${highestSell.toFixed()}.` };
}

function typeBound({ side, type, bestBid, bestAsk }: SecurityOrder, ladder: Ladder, enhancedSpreads: number): Bound {
  const opposite = side === 'BUY' ? bestAsk : bestBid;
  if (!opposite) return null;
  const spreads = type !== 'ENHANCED_LIMIT' ? 0 : enhancedSpreads;
  const furthest = ladder.step(opposite, side === 'BUY' ? spreads : -spreads);
  const message =
    type !== 'ENHANCED_LIMIT'
      ? `A limit order may not go through the opposite best price, ${opposite.toFixed()}.`
      : `An enhanced limit order may go ${spreads} spreads through the opposite best price, to ${furthest.toFixed()}.`;
  return {
    code: 'THROUGH_OPPOSITE_PRICE',
    message,
    ...(side === 'BUY' ? { highest: furthest } : { lowest: furthest }),
  };
}

/** The multiple itself is refused, so the bounds are the next ticks inside it. */
function nominalBound(nominal: Decimal, ladder: Ladder, multiple: number): Bound {
  return {
    code: 'FAR_FROM_NOMINAL_PRICE',
    lowest: ladder.above(nominal.div(multiple)),
    highest: ladder.below(nominal.times(multiple)),
    message: `The price must be less than ${multiple} times the nominal price, ${nominal.toFixed()}, and more than 1/${multiple} of it.`,
  };
}
