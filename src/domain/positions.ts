import { InputError } from './errors';
import type { SeriesKey } from './series';

export const SIDES = ['BUY', 'SELL'] as const;
export type Side = (typeof SIDES)[number];
export const POSITION_EFFECTS = ['OPEN', 'CLOSE'] as const;
export type PositionEffect = (typeof POSITION_EFFECTS)[number];

/** The most contracts on one side of a position: the largest GraphQL Int. */
export const MAX_CONTRACTS = 2 ** 31 - 1;

export interface Holding {
  readonly long: number;
  readonly short: number;
}

export interface Position extends Holding {
  readonly account: string;
  readonly series: SeriesKey;
}

/** What a fill or an order does to a holding. */
export interface Trade {
  readonly side: Side;
  readonly quantity: number;
  readonly effect: PositionEffect;
}

export const FLAT: Holding = { long: 0, short: 0 };

export function isFlat({ long, short }: Holding): boolean {
  return long === 0 && short === 0;
}

export function sameHolding(a: Holding, b: Holding): boolean {
  return a.long === b.long && a.short === b.short;
}

export function addHoldings(a: Holding, b: Holding): Holding {
  return { long: a.long + b.long, short: a.short + b.short };
}

/** Identifies one account's holding of one series in a map. */
export function positionKey({ account, series }: Pick<Position, 'account' | 'series'>): string {
  return `${series} ${account}`;
}

export function checkQuantity(quantity: number): number {
  if (!Number.isInteger(quantity) || quantity < 1 || quantity > MAX_CONTRACTS) {
    throw new InputError(`A quantity is a whole number of contracts from 1 to ${MAX_CONTRACTS}, not ${quantity}.`);
  }
  return quantity;
}

export function checkHolding<T extends Holding>(holding: T): T {
  if (holding.long > MAX_CONTRACTS || holding.short > MAX_CONTRACTS) {
    throw new InputError(`The position would pass ${MAX_CONTRACTS} contracts. Check the quantity.`);
  }
  return holding;
}

/**
 * An account kept net always reduces the opposite side first. One kept gross does so only for a closing trade.
 * Either way, whatever is not closed is opened.
 */
export function applyTrade({ long, short }: Holding, { side, quantity, effect }: Trade, keptGross: boolean): Holding {
  const closed = keptGross && effect === 'OPEN' ? 0 : Math.min(quantity, side === 'BUY' ? short : long);
  return side === 'BUY'
    ? { long: long + quantity - closed, short: short - closed }
    : { long: long - closed, short: short + quantity - closed };
}

export function closesMoreThanHeld({ long, short }: Holding, { side, quantity, effect }: Trade): boolean {
  return effect === 'CLOSE' && quantity > (side === 'BUY' ? short : long);
}
