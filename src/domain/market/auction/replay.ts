import { quoted } from '../../errors';
import { formatFixed, type Fixed } from '../../fixed';
import type { Side } from '../../positions';
import { actionsIn, auctionPhasesAt, type CutOffs, type OrderAction, type Phase } from '../sessions/phases';
import type { Auction, Span } from '../sessions/timetable';
import { Depth } from './depth';
import { runAuction, type AuctionOrder, type AuctionOutcome } from './opening';
import { openingPriceOf, type OpeningPrice } from './price';

interface Timed {
  readonly at: Date;
  readonly orderId: string;
  readonly price: Fixed | null;
}

/** An amendment leaves as it is whatever it gives as null. */
export type OrderEvent =
  | (Timed & { readonly action: 'ENTER'; readonly side: Side; readonly quantity: number })
  | (Timed & { readonly action: 'AMEND'; readonly quantity: number | null })
  | (Timed & { readonly action: 'CANCEL' });

export interface Refusal {
  readonly code: 'PHASE_FORBIDS' | 'OFF_TICK' | 'DUPLICATE_ORDER' | 'UNKNOWN_ORDER' | 'AUCTION_ORDER_PRICED';
  readonly message: string;
}

export interface ReplayStep {
  readonly at: Date;
  readonly orderId: string;
  readonly phase: Phase;
  readonly refusal: Refusal | null;
  readonly indicative: OpeningPrice | null;
}

export interface Rehearsal {
  readonly auction: Auction;
  readonly cutOffs: Record<keyof CutOffs, Date>;
  readonly tick: Fixed;
  readonly previousPrice: Fixed | null;
}

export interface Replay extends AuctionOutcome {
  readonly steps: readonly ReplayStep[];
}

/** Cut-offs within their windows. The same seed always gives the same ones. */
export function seededCutOffs({ preOpeningEnd, allocationEnd }: Auction, seed: number): Rehearsal['cutOffs'] {
  const draw = ({ start, end }: Span, turn: number): Date =>
    new Date(start.getTime() + (scramble(scramble(seed) + turn) % (end.getTime() - start.getTime() + 1)));
  return { preOpeningEnd: draw(preOpeningEnd, 1), allocationEnd: draw(allocationEnd, 2) };
}

/** The finishing step of MurmurHash3. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** Takes events, in time order and before the open, through an auction's phases. */
export function replayAuction(events: readonly OrderEvent[], rehearsal: Rehearsal): Replay {
  const { auction, cutOffs, previousPrice } = rehearsal;
  const book = new OrderBook(new Depth(events), rehearsal.tick);
  const steps = events.map((event): ReplayStep => {
    const { at, orderId } = event;
    const [phase = 'CLOSED'] = at < auction.start ? [] : auctionPhasesAt(auction, at, cutOffs);
    const refusal = forbidden(event, phase) ?? book.apply(event);
    return { at, orderId, phase, refusal, indicative: openingPriceOf(book.depth, previousPrice) };
  });
  return { steps, ...runAuction([...book.orders.values()], previousPrice) };
}

const ACTION_NAMES: Record<OrderAction, string> = {
  ENTER_LIMIT: 'limit orders',
  ENTER_AUCTION: 'auction orders',
  AMEND: 'amendments',
  CANCEL: 'cancellations',
};

function forbidden({ action, price }: OrderEvent, phase: Phase): Refusal | null {
  const wanted = action !== 'ENTER' ? action : price === null ? 'ENTER_AUCTION' : 'ENTER_LIMIT';
  if (actionsIn([phase]).includes(wanted)) return null;
  return { code: 'PHASE_FORBIDS', message: `The market takes no ${ACTION_NAMES[wanted]} in this phase.` };
}

class OrderBook {
  /** In time priority. */
  readonly orders = new Map<string, AuctionOrder>();

  constructor(
    readonly depth: Depth,
    private readonly tick: Fixed,
  ) {}

  apply(event: OrderEvent): Refusal | null {
    const { orderId: id, price } = event;
    if (price !== null && price % this.tick !== 0n) {
      return {
        code: 'OFF_TICK',
        message: `${formatFixed(price)} is not a multiple of the tick, ${formatFixed(this.tick)}.`,
      };
    }
    const old = this.orders.get(id);
    if (event.action === 'ENTER') {
      if (old) return { code: 'DUPLICATE_ORDER', message: `The order ${quoted(id)} is already in the book.` };
      this.put({ id, side: event.side, quantity: event.quantity, price });
      return null;
    }
    if (!old) return { code: 'UNKNOWN_ORDER', message: `The order ${quoted(id)} is not in the book.` };
    if (old.price === null && price !== null) {
      const message = `${quoted(id)} is an auction order, which has no price. Cancel it, and enter a limit order.`;
      return { code: 'AUCTION_ORDER_PRICED', message };
    }
    this.depth.add(old.side, old.price, -old.quantity);
    const amended = event.action === 'AMEND' && {
      ...old,
      price: price ?? old.price,
      quantity: event.quantity ?? old.quantity,
    };
    // Only a cut in quantity keeps an order's place in time.
    if (!amended || amended.price !== old.price || amended.quantity > old.quantity) this.orders.delete(id);
    if (amended) this.put(amended);
    return null;
  }

  private put(order: AuctionOrder): void {
    this.depth.add(order.side, order.price, order.quantity);
    this.orders.set(order.id, order);
  }
}
