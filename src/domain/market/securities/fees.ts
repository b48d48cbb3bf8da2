import { Decimal } from '../../decimal';
import { atPath, InputError } from '../../errors';
import { alwaysInForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import type { IsoDate } from '../../time';

export interface SettledTrade {
  readonly value: Decimal;
  readonly crossed?: boolean | null;
  readonly qualifiedMarketMaking?: boolean | null;
}

export interface SettlementFee {
  readonly amount: Decimal;
  readonly rate: Decimal;
  readonly minimum: Decimal | null;
  readonly maximum: Decimal | null;
  readonly readings: readonly Provenance[];
}

/** The stock settlement fee for one side of a trade. */
export function settlementFee(rulebook: Rulebook, trade: SettledTrade, date: IsoDate): SettlementFee {
  atPath(['date'], () => rulebook.requireInHistory(date));
  if (trade.value.lte(0)) throw new InputError("A trade's value must be above 0.", 'INVALID', ['value']);
  const { rates, rounding } = rulebook.data.market.settlementFee;
  const rule = alwaysInForce(rates, date);
  const { standard, crossed, marketMaking = standard, crossedMarketMaking = crossed } = rule.value;
  const [usual, whenCrossed] = trade.qualifiedMarketMaking ? [marketMaking, crossedMarketMaking] : [standard, crossed];
  const { share, least = null, most = null } = trade.crossed ? whenCrossed : usual;
  const amount = Decimal.min(Decimal.max(trade.value.times(share), least ?? 0), most ?? Infinity).toDecimalPlaces(2);
  return { amount, rate: share, minimum: least, maximum: most, readings: [rule, rounding] };
}
