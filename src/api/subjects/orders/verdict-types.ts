import { Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Fixed } from '../../../domain/fixed';
import type { UsageFlag } from '../../../domain/limits/explanation';
import { exposureOf } from '../../../domain/limits/usage';
import { headroomAfter, type Trial } from '../../../domain/orders/trial';
import { quantityOf } from '../../../domain/orders/verdict';
import { EXCHANGE_CHECKS, EXCHANGE_REASONS } from '../../../services/market/verdict';
import type { Reason, Unchecked, Verdict } from '../../../services/orders/verdict';
import { DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { PartyLimit, partyLimitNode, UsageFlagEnum } from '../limits/types';

const OrderReasonCodeEnum = enumType<Reason['code']>('OrderReasonCode', 'Why an order is refused.', {
  LIMIT_EXCEEDED: 'In the worst case it would take an exposure over a limit, or further over one.',
  INPUT_MISSING: 'Its effect cannot be worked out: a delta, a class, a limit or a calendar year is missing.',
  SERIES_EXPIRED: 'The series no longer trades.',
  ...EXCHANGE_REASONS,
});

const ExchangeCheckEnum = enumType('ExchangeCheck', "One of the exchange's checks of an order.", EXCHANGE_CHECKS);

@Shape('OrderReason', 'One reason to refuse an order.')
class OrderReason implements Reason {
  @Has(() => OrderReasonCodeEnum, 'The kind of reason.')
  code!: Reason['code'];

  @Has(() => String, 'What fails, or what is missing.')
  message!: string;

  @MayHave(() => Int, "The index of the basket's order at fault, from 0. Null where the reason concerns the whole.")
  leg?: number;

  @MayHave(() => DecimalScalar, 'For a reason of price, the nearest that would pass.')
  nearestPrice?: Decimal | null;
}

@Shape('UncheckedRule', "A check of the exchange's that could not be made. It refuses nothing.")
class UncheckedRule implements Unchecked {
  @Has(() => ExchangeCheckEnum, 'The check.')
  check!: Unchecked['check'];

  @Has(() => String, 'What is missing.')
  message!: string;

  @Has(() => Int, "The index of the basket's order that it concerns, from 0.")
  leg!: number;
}

@Shape('OrderLimit', "One party's limit, tried against an order or a basket.")
class OrderLimit extends PartyLimit {
  @MayHave(() => DecimalScalar, 'Null when it is not known.')
  limit!: Fixed | null;

  @MayHave(() => DecimalScalar, 'From positions alone. Null when a delta is missing.')
  exposure!: Fixed | null;

  @Has(() => DecimalScalar, 'What other reserved orders can add on the side of `worstCase`.')
  reserved!: Fixed;

  @Has(
    () => DecimalScalar,
    'The exposure if this order fills, and each reserved order that hurts. Of the two sides of a net limit, the one that fails, or else the greater.',
  )
  worstCase!: Fixed;

  @MayHave(() => DecimalScalar, 'The limit less the size of `worstCase`. Null when an input is missing.')
  headroom!: Fixed | null;

  @Has(() => Boolean, 'It ends within the limit, or no further over it than it was.')
  passes!: boolean;

  @MayHave(() => Int, 'The largest quantity that this limit allows. Null if it allows any, and for several legs.')
  maxQuantity!: number | null;
}

@Shape('BasketVerdict', 'Whether orders that fill together may be sent.')
export class BasketVerdict {
  @Has(
    () => Boolean,
    "True only if no check fails, the exchange's rules on price and phase included where a price is given.",
  )
  allowed!: boolean;

  @Has(() => [OrderReason], 'Every check that fails. Empty when it is allowed.')
  reasons!: readonly Reason[];

  @MayHave(
    () => OrderLimit,
    "The limit that allows the least, or for several legs that leaves least room. Null if none binds, or if it is outside the key's parties.",
  )
  bindingLimit!: OrderLimit | null;

  @Has(() => [OrderLimit], "Each limit that was tried, but for those outside the key's parties.")
  limits!: readonly OrderLimit[];

  @Has(() => [UncheckedRule], "The exchange's checks that could not be made of an order with a price.")
  unchecked!: readonly Unchecked[];

  @Has(() => [UsageFlagEnum], 'Reasons to look twice at the figures.')
  flags!: readonly UsageFlag[];
}

@Shape('OrderVerdict', 'Whether an order may be sent.')
export class OrderVerdict extends BasketVerdict {
  @MayHave(
    () => Int,
    'The largest quantity that the position limits allow: 0 when an input is missing, null only where no limit applies.\n' +
      'Where all that is missing is the delta of another position, it is the quantity that is sure to cut the exposure.',
  )
  maxQuantity!: number | null;
}

function limitNode(trial: Trial): OrderLimit {
  const { limit, reserved, worstCase, passes } = trial;
  return {
    limit,
    exposure: exposureOf(trial),
    reserved,
    worstCase,
    headroom: headroomAfter(trial),
    passes,
    maxQuantity: quantityOf(trial.maxQuantity),
    ...partyLimitNode(trial),
  };
}

export function verdictNode(verdict: Verdict): OrderVerdict {
  const { bindingLimit, limits } = verdict;
  return { ...verdict, bindingLimit: bindingLimit && limitNode(bindingLimit), limits: limits.map(limitNode) };
}
