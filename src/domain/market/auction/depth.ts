import { InputError } from '../../errors';
import type { Fixed } from '../../fixed';
import { MAX_CONTRACTS, type Side } from '../../positions';
import { grouped } from '../../wording';

/** Running totals over numbered levels, each read or changed in logarithmic time (a Fenwick tree). */
class Totals {
  total = 0;
  private readonly tree: Float64Array;

  constructor(levels: number) {
    this.tree = new Float64Array(levels + 1);
  }

  add(level: number, quantity: number): void {
    const { tree } = this;
    this.total += quantity;
    for (let node = level + 1; node < tree.length; node += node & -node) tree[node] = (tree[node] as number) + quantity;
  }

  /** The total of this level and all beneath it. */
  upTo(level: number): number {
    let sum = 0;
    for (let node = level + 1; node > 0; node -= node & -node) sum += this.tree[node] as number;
    return sum;
  }

  /** The lowest level up to which the total is over `quantity`, or the number of levels if there is none. */
  passing(quantity: number): number {
    const { tree } = this;
    let [node, left] = [0, quantity];
    for (let stride = 1 << (31 - Math.clz32(tree.length)); stride > 0; stride >>= 1) {
      const sum = tree[node + stride];
      if (sum !== undefined && sum <= left) [node, left] = [node + stride, left - sum];
    }
    return node;
  }
}

/** What would trade at one price. */
export interface Candidate {
  readonly price: Fixed;
  /** All auction buys, and the limit buys at this price or above. */
  readonly bought: number;
  readonly sold: number;
  /** Whether a limit order with a better price would be left unfilled. */
  readonly leavesBetter: boolean;
}

/** The quantity of each side at each price of an auction's book. */
export class Depth {
  private readonly prices: readonly Fixed[];
  private readonly levels: ReadonlyMap<Fixed, number>;
  private readonly limits: Record<Side | 'BOTH', Totals>;
  private readonly atAuction = { BUY: 0, SELL: 0 };

  /** It must be told every price that it will hold. */
  constructor(orders: readonly { readonly price: Fixed | null }[]) {
    const prices = new Set<Fixed>();
    for (const { price } of orders) if (price !== null) prices.add(price);
    this.prices = [...prices].sort((a, b) => (a < b ? -1 : 1));
    this.levels = new Map(this.prices.map((price, level) => [price, level]));
    this.limits = { BUY: new Totals(prices.size), SELL: new Totals(prices.size), BOTH: new Totals(prices.size) };
  }

  /** A negative quantity takes away. */
  add(side: Side, price: Fixed | null, quantity: number): void {
    if (this.atAuction[side] + this.limits[side].total + quantity > MAX_CONTRACTS) {
      throw new InputError(
        `The orders to ${side.toLowerCase()} add up to more than ${grouped(MAX_CONTRACTS)} contracts.`,
      );
    }
    if (price === null) this.atAuction[side] += quantity;
    else {
      const level = this.levels.get(price) as number;
      this.limits[side].add(level, quantity);
      this.limits.BOTH.add(level, quantity);
    }
  }

  /** The highest bid, or the lowest ask. */
  best(side: Side): Fixed | null {
    return this.limits[side].total === 0 ? null : (this.prices[this.bestLevel(side)] as Fixed);
  }

  /**
   * The limit prices from the lowest ask to the highest bid that lie about the point where supply overtakes demand.
   * Two occupied levels below it and one above are enough: any further away leaves a better order unfilled.
   */
  candidates(): Candidate[] {
    const { BUY, SELL, BOTH } = this.limits;
    const [lowest, highest] = [this.bestLevel('SELL'), this.bestLevel('BUY')];
    if (BUY.total === 0 || SELL.total === 0 || lowest > highest) return [];
    const turn = BOTH.passing(this.atAuction.BUY + BUY.total - this.atAuction.SELL);
    const levels = [Math.min(Math.max(turn, lowest), highest)];
    for (let level = levels[0] as number; level > lowest && levels.length < 3; levels.push(level)) {
      level = BOTH.passing(BOTH.upTo(level - 1) - 1);
    }
    if ((levels[0] as number) < highest) levels.push(BOTH.passing(BOTH.upTo(levels[0] as number)));
    return levels.map((level) => this.candidateAt(level));
  }

  private bestLevel(side: Side): number {
    return this.limits[side].passing(side === 'BUY' ? this.limits.BUY.total - 1 : 0);
  }

  private candidateAt(level: number): Candidate {
    const { limits, atAuction } = this;
    const bought = atAuction.BUY + limits.BUY.total - limits.BUY.upTo(level - 1);
    const sold = atAuction.SELL + limits.SELL.upTo(level);
    const [higherBids, lowerAsks] = [limits.BUY.total - limits.BUY.upTo(level), limits.SELL.upTo(level - 1)];
    const leavesBetter =
      (higherBids > 0 && atAuction.BUY + higherBids > sold) || (lowerAsks > 0 && atAuction.SELL + lowerAsks > bought);
    return { price: this.prices[level] as Fixed, bought, sold, leavesBetter };
  }
}
