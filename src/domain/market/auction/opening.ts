import type { Fixed } from '../../fixed';
import { groupBy } from '../../maps';
import type { Side } from '../../positions';
import { Depth } from './depth';
import { openingPriceOf, type OpeningPrice } from './price';

export interface AuctionOrder {
  readonly id: string;
  readonly side: Side;
  readonly quantity: number;
  /** Null for an auction order. */
  readonly price: Fixed | null;
}

export interface Match {
  readonly buyOrderId: string;
  readonly sellOrderId: string;
  readonly quantity: number;
}

export type Fate = 'STAYS' | 'CONVERTED_AT_OPENING_PRICE' | 'CONVERTED_AT_BEST_PRICE' | 'INACTIVE';

/** What is left of an order when trading starts. */
export interface Remainder {
  readonly orderId: string;
  readonly side: Side;
  readonly quantity: number;
  readonly fate: Fate;
  readonly price: Fixed | null;
}

export interface Opening extends OpeningPrice {
  readonly matches: readonly Match[];
  readonly remainders: readonly Remainder[];
}

export interface AuctionOutcome {
  readonly opening: Opening | null;
  /** In time order. There are some whether or not a price was found. */
  readonly remainders: readonly Remainder[];
}

interface Entry {
  readonly order: AuctionOrder;
  left: number;
}

/** Opens a book whose orders come in time order. */
export function runAuction(orders: readonly AuctionOrder[], previousPrice: Fixed | null): AuctionOutcome {
  const depth = new Depth(orders);
  for (const { side, price, quantity } of orders) depth.add(side, price, quantity);
  const found = openingPriceOf(depth, previousPrice);
  const entries = orders.map((order) => ({ order, left: order.quantity }));
  const matches = found ? match(queueOf(entries, 'BUY', found.price), queueOf(entries, 'SELL', found.price)) : [];

  const best = { BUY: depth.best('BUY'), SELL: depth.best('SELL') };
  const remainderOf = ({ order: { id, side, price }, left }: Entry): Remainder => {
    const converted = found
      ? 'CONVERTED_AT_OPENING_PRICE'
      : best[side] === null
        ? 'INACTIVE'
        : 'CONVERTED_AT_BEST_PRICE';
    const fate = price === null ? converted : 'STAYS';
    return { orderId: id, side, quantity: left, fate, price: price ?? found?.price ?? best[side] };
  };
  const remainders = entries.filter(({ left }) => left > 0).map(remainderOf);
  return { opening: found && { ...found, matches, remainders }, remainders };
}

/** One side's orders that can trade at the price: auction orders first, then by price, then by time. */
function queueOf(entries: readonly Entry[], side: Side, at: Fixed): Entry[] {
  const isBetter = (a: Fixed, b: Fixed): boolean => (side === 'BUY' ? a > b : a < b);
  const byPrice = groupBy(
    entries.filter(({ order }) => order.side === side && (order.price === null || !isBetter(at, order.price))),
    ({ order }) => order.price,
  );
  const prices = [...byPrice.keys()].sort((a, b) => (a === null || (b !== null && isBetter(a, b)) ? -1 : 1));
  return prices.flatMap((price) => byPrice.get(price) ?? []);
}

function match(buys: readonly Entry[], sells: readonly Entry[]): Match[] {
  const matches: Match[] = [];
  let [nextBuy, nextSell] = [0, 0];
  for (let buy = buys[0], sell = sells[0]; buy && sell;) {
    const quantity = Math.min(buy.left, sell.left);
    matches.push({ buyOrderId: buy.order.id, sellOrderId: sell.order.id, quantity });
    if ((buy.left -= quantity) === 0) buy = buys[(nextBuy += 1)];
    if ((sell.left -= quantity) === 0) sell = sells[(nextSell += 1)];
  }
  return matches;
}
