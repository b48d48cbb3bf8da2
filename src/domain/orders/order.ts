import type { Scope } from '../access';
import type { Decimal } from '../decimal';
import { atPath, InputError } from '../errors';
import type { FillRequest } from '../fills';
import { checkQuantity, type Trade } from '../positions';
import type { Regime } from '../regime';
import type { SeriesKey } from '../series';
import { checkCode } from '../text';

/** An order as its sender describes it, before any check. */
export type OrderRequest = Pick<FillRequest, 'account' | 'series' | 'side' | 'quantity' | 'effect' | 'price'>;

/** A trade that has not happened yet. */
export interface Order extends Trade {
  readonly account: string;
  readonly series: SeriesKey;
  readonly price: Decimal | null;
}

export function admitOrder(request: OrderRequest, regime: Regime, scope: Scope): Order {
  const { account, side, effect, price = null } = request;
  atPath(['account'], () => scope.requireAccount(checkCode(account, 'account')));
  return {
    account,
    series: atPath(['series'], () => regime.profileOfName(request.series).key),
    side,
    quantity: atPath(['quantity'], () => checkQuantity(request.quantity)),
    effect: effect ?? 'OPEN',
    price: price && checkPrice(price),
  };
}

export function checkPrice(price: Decimal): Decimal {
  if (price.gt(0)) return price;
  throw new InputError(`An order's price is above 0, so it cannot be ${price.toFixed()}.`, 'INVALID', ['price']);
}
