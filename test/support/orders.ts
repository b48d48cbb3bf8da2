import type { ApiClient } from './client';

const VERDICT = `allowed reasons { code message leg nearestPrice } unchecked { check leg } flags
  bindingLimit { party { code } kind basis }
  limits { party { code } kind basis limit exposure reserved worstCase headroom passes maxQuantity }`;
const RESERVATION = 'orderId state account { code } series { name } quantity filled remaining price expiresAt';
const PAYLOAD = `errors { code message path } reservation { ${RESERVATION} } verdict { ${VERDICT} maxQuantity }`;

/** A negative quantity sells. */
export function order(account: string, series: string, quantity: number, rest: object = {}) {
  return { account, series, side: quantity < 0 ? 'SELL' : 'BUY', quantity: Math.abs(quantity), ...rest };
}

export const ORDER_CHECK = `query($order: OrderInput!) { orderCheck(order: $order) { ${VERDICT} maxQuantity } }`;
export const BASKET_CHECK = `query($orders: [OrderInput!]!) { basketCheck(orders: $orders) { ${VERDICT} } }`;

/** What an order system asks of a service. */
export function orderSystem(client: ApiClient) {
  const check = (tried: object) => client.get(ORDER_CHECK, { order: tried });
  return {
    check,
    /** The most that the account may buy. */
    room: async (account: string, series: string) => (await check(order(account, series, 1))).maxQuantity,
    basket: (...orders: object[]) => client.get(BASKET_CHECK, { orders }),
    reserve: (orderId: string, reserved: object) =>
      client.get(`mutation($input: ReservationInput!) { reservationCreate(input: $input) { ${PAYLOAD} } }`, {
        input: { orderId, ...reserved },
      }),
    amend: (orderId: string, change: object) =>
      client.get(`mutation($input: ReservationAmendInput!) { reservationAmend(input: $input) { ${PAYLOAD} } }`, {
        input: { orderId, ...change },
      }),
    release: (orderId: string) =>
      client.get(`mutation($orderId: ID!) { reservationRelease(orderId: $orderId) { ${PAYLOAD} } }`, { orderId }),
    find: (orderId: string) =>
      client.get(`query($orderId: ID!) { reservation(orderId: $orderId) { ${RESERVATION} } }`, { orderId }),
  };
}
