import type { Fixed } from '../fixed';
import { postingOf, type Range } from '../limits/tally';
import type { Term } from '../limits/terms';
import { applyTrade, type Holding, type Position, type Side, type Trade } from '../positions';

/** A position, with the contracts that reserved orders have yet to trade in it. */
export interface ReservedPosition extends Position {
  readonly buyToOpen: number;
  readonly buyToClose: number;
  readonly sellToOpen: number;
  readonly sellToClose: number;
}

export const NOTHING_RESERVED = { buyToOpen: 0, buyToClose: 0, sellToOpen: 0, sellToClose: 0 };

/** A limit has two sides. Multiplying by one of these turns a move towards that side into a positive amount. */
export type Direction = 1n | -1n;
export const DIRECTIONS: readonly Direction[] = [1n, -1n];

/** How far a range goes in one direction. */
export function extent({ low, high }: Range, direction: Direction): Fixed {
  return direction > 0n ? high : -low;
}

/**
 * What can become of one position as its reserved orders fill, in any part and in any sequence.
 *
 * A line is convex in the orders that can close, so its extremes lie where none of them fill, all the buys do, or all
 * the sells do. Orders that only open do most harm by filling last, since no other can then close against them.
 */
export class Prospect {
  private readonly extremes: Holding[];
  private readonly opening: Holding;

  constructor(
    private readonly held: ReservedPosition,
    private readonly keptGross: boolean,
  ) {
    const { buyToOpen, buyToClose, sellToOpen, sellToClose } = held;
    const after = (side: Side, quantity: number): Holding[] =>
      quantity > 0 ? [applyTrade(held, { side, quantity, effect: 'CLOSE' }, keptGross)] : [];
    this.opening = keptGross ? { long: buyToOpen, short: sellToOpen } : { long: 0, short: 0 };
    this.extremes = [
      held,
      ...after('BUY', buyToOpen + buyToClose - this.opening.long),
      ...after('SELL', sellToOpen + sellToClose - this.opening.short),
    ];
  }

  /** The least and the most that a line can move, if `trades` fill whole as well. */
  swing(term: Term, trades: readonly Trade[] = []): Range {
    const moves = this.extremes.map((start) => {
      const end = trades.reduce((holding, trade) => applyTrade(holding, trade, this.keptGross), start);
      return postingOf(term, end, this.held).amount;
    });
    return {
      low: moves.reduce((a, b) => (a < b ? a : b)) - this.opened(term, -1n),
      high: moves.reduce((a, b) => (a > b ? a : b)) + this.opened(term, 1n),
    };
  }

  /**
   * The largest quantity of a trade whose swing goes no further than `room` in one direction, or Infinity. The swing
   * with no trade must fit. A trade moves a line at one rate while it closes, and at another once it opens.
   */
  largest(term: Term, { side, effect }: Trade, direction: Direction, room: Fixed): number {
    const [own, opposite] = side === 'BUY' ? [term.perLong, term.perShort] : [term.perShort, term.perLong];
    const [perClosed, perOpened] = [-opposite * direction, own * direction];
    if (perClosed <= 0n && perOpened <= 0n) return Infinity;

    const quantities = this.extremes.map((start) => {
      const left = room - this.opened(term, direction) - postingOf(term, start, this.held).amount * direction;
      const closable = this.keptGross && effect === 'OPEN' ? 0 : side === 'BUY' ? start.short : start.long;
      const leftOnceClosed = left - perClosed * BigInt(closable);
      if (leftOnceClosed < 0n) return Number(left / perClosed);
      return perOpened > 0n ? closable + Number(leftOnceClosed / perOpened) : Infinity;
    });
    return Math.min(...quantities);
  }

  /** How far the orders that only open can take a line in one direction. */
  private opened({ perLong, perShort }: Term, direction: Direction): Fixed {
    const harm = (perContract: Fixed, contracts: number): Fixed =>
      contracts > 0 && perContract * direction > 0n ? perContract * direction * BigInt(contracts) : 0n;
    return harm(perLong, this.opening.long) + harm(perShort, this.opening.short);
  }
}
