import assert from 'node:assert/strict';
import type { Account, Book, Fill } from './book';
import { classRows, listings, PARTS, type Listing } from './market';

export type Order = Omit<Fill, 'id'>;

export interface Verdict {
  readonly allowed: boolean;
  readonly maxQuantity: number | null;
}

const LIMITS = new Map<string, number>([
  ['HSI', 15_000],
  ['HSCEI', 25_000],
  ['HSTECH', 30_000],
  ...classRows
    .map((row) => row.split(','))
    .map(([root, kind, , , limit]) => [`${root}-${kind}`, Number(limit)] as const),
]);

export function isInIndexFamily({ series }: Order): boolean {
  return listings.get(series)?.counts[0]?.[0] === 'NET_DELTA ';
}

/** The plain model of a check. It follows reservations only in index families, where their effect is a sum. */
export class OrderModel {
  private readonly exposures: Map<string, number>;
  /** By total, and then by the sign of the move. */
  private readonly reserved = new Map<string, number>();

  constructor(private readonly book: Book) {
    this.exposures = book.exposures();
  }

  reserve(order: Order): void {
    for (const { key, move } of this.movesOf(order)) {
      const side = `${key} ${Math.sign(move)}`;
      this.reserved.set(side, (this.reserved.get(side) ?? 0) + move);
    }
  }

  verify(order: Order, { allowed, maxQuantity }: Verdict): void {
    const fits = (quantity: number): boolean => this.fits({ ...order, quantity });
    assert.equal(allowed, fits(order.quantity));
    assert(fits(maxQuantity ?? 1e9) && (maxQuantity === null || !fits(maxQuantity + 1)), JSON.stringify(order));
  }

  private fits(order: Order): boolean {
    return this.movesOf(order).every(({ key, move, limit }) => {
      const worst = (this.exposures.get(key) ?? 0) + (this.reserved.get(`${key} ${Math.sign(move)}`) ?? 0) + move;
      return worst * Math.sign(move) <= limit;
    });
  }

  private movesOf({ account, series, side, quantity, effect }: Order): { key: string; move: number; limit: number }[] {
    const { held, gross, parties } = this.book.accounts.get(account) as Account;
    const listing = listings.get(series) as Listing;
    const opposite = held.get(listing)?.[side === 'BUY' ? 'short' : 'long'] ?? 0;
    const closed = gross && effect !== 'CLOSE' ? 0 : Math.min(quantity, opposite);
    const [long, short] = side === 'BUY' ? [quantity - closed, -closed] : [-closed, quantity - closed];
    return listing.counts.flatMap(([line, perLong, perShort]) => {
      const limit = (LIMITS.get(listing.family) ?? NaN) * PARTS * (line.startsWith('SINGLE_MONTH') ? 2 : 1);
      const move = long * perLong + short * perShort;
      return parties.map((party) => ({ key: `${party} ${listing.family} ${line}`, move, limit }));
    });
  }
}

/** Orders with no price, spread as fills are. */
export function ordersOf(book: Book, count: number): Order[] {
  return book
    .fills(count)
    .map(({ account, series, side, quantity, effect }) => ({ account, series, side, quantity, effect }));
}
