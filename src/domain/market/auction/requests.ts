import type { Decimal } from '../../decimal';
import { atPath, InputError, quoted } from '../../errors';
import { toFixed, type Fixed } from '../../fixed';
import { checkQuantity, type Side } from '../../positions';
import type { Regime } from '../../regime';
import { checkCode } from '../../text';
import { formatInstant } from '../../time';
import { grouped } from '../../wording';
import { Contract } from '../contract';
import { checkPrice } from '../prices';
import { checkCutOff, type CutOffs } from '../sessions/phases';
import { runAuction, type AuctionOutcome } from './opening';
import { replayAuction, seededCutOffs, type OrderEvent, type Rehearsal, type Replay } from './replay';

export interface OrderRequest {
  readonly id?: string | null;
  readonly side: Side;
  readonly quantity: number;
  readonly price?: Decimal | null;
}

export interface EventRequest {
  readonly at: Date;
  readonly action: OrderEvent['action'];
  readonly orderId: string;
  readonly side?: Side | null;
  readonly quantity?: number | null;
  readonly price?: Decimal | null;
}

export interface ReplayRequest extends CutOffs {
  readonly series: string;
  readonly events: readonly EventRequest[];
  readonly previousPrice?: Decimal | null;
  readonly seed?: number | null;
}

function readPrice(price: Decimal | null | undefined, field = 'price'): Fixed | null {
  return price == null ? null : toFixed(checkPrice(price, [field]));
}

const readQuantity = (quantity: number): number => atPath(['quantity'], () => checkQuantity(quantity));

const MAX_ENTRIES = 200_000;

function requireFewEnough({ length }: readonly unknown[], what: 'orders' | 'events'): void {
  if (length <= MAX_ENTRIES) return;
  throw new InputError(`An auction may have ${grouped(MAX_ENTRIES)} ${what}, not ${grouped(length)}.`, 'INVALID', [
    what,
  ]);
}

/** An order with no id is known by its place in the list, from 0. */
export function openAuction(requests: readonly OrderRequest[], previousPrice?: Decimal | null): AuctionOutcome {
  requireFewEnough(requests, 'orders');
  const ids = new Set<string>();
  const named = requests.some(({ id }) => id != null);
  const orders = requests.map(({ id: given, side, quantity, price }, index) =>
    atPath(['orders', index], () => {
      const id = given == null ? String(index) : atPath(['id'], () => checkCode(given, 'id'));
      if (named && ids.add(id).size <= index)
        throw new InputError(`Two orders have the id ${quoted(id)}.`, 'INVALID', ['id']);
      return { id, side, quantity: readQuantity(quantity), price: readPrice(price) };
    }),
  );
  return runAuction(orders, readPrice(previousPrice, 'previousPrice'));
}

/** The auction is the next to end after the first event, on that event's day. */
export function rehearseAuction(regime: Regime, request: ReplayRequest): Replay & Rehearsal['cutOffs'] {
  requireFewEnough(request.events, 'events');
  const [first] = request.events;
  if (!first) throw new InputError('Give at least one event.', 'INVALID', ['events']);
  const { timetable, ladder, profile } = atPath(['series'], () => Contract.named(regime, request.series, first.at));
  const auction = timetable.day.find(({ auction }) => auction && first.at < auction.end)?.auction;
  if (!auction) {
    const message = `${profile.name} has no pre-market opening at ${formatInstant(first.at)}, or later that day.`;
    throw new InputError(message, 'INVALID', ['series']);
  }
  if (!ladder)
    throw new InputError(`The tick of ${profile.name} is not known. Add it in a rule file.`, 'NOT_FOUND', ['series']);

  const cutOffs = seededCutOffs(auction, request.seed ?? 0);
  for (const name of ['preOpeningEnd', 'allocationEnd'] as const) {
    cutOffs[name] = checkCutOff(request[name] ?? cutOffs[name], auction[name], [name]);
  }
  const events = request.events.map((event, index) =>
    atPath(['events', index], () => readEvent(event, request.events[index - 1]?.at ?? event.at, auction.end)),
  );
  const previousPrice = readPrice(request.previousPrice, 'previousPrice');
  return { ...cutOffs, ...replayAuction(events, { auction, cutOffs, tick: toFixed(ladder.lowest), previousPrice }) };
}

function readEvent(request: EventRequest, earliest: Date, open: Date): OrderEvent {
  const refuse = (field: keyof EventRequest, message: string): InputError =>
    new InputError(message, 'INVALID', [field]);
  const { at, action, side } = request;
  if (at < earliest)
    throw refuse('at', `${formatInstant(at)} is before the event ahead of it. Give events in time order.`);
  if (at >= open) throw refuse('at', `${formatInstant(at)} is not before the open, at ${formatInstant(open)}.`);
  const orderId = atPath(['orderId'], () => checkCode(request.orderId, 'order id'));
  const price = readPrice(request.price);
  const quantity = request.quantity == null ? null : readQuantity(request.quantity);
  if (action === 'ENTER') {
    if (!side || !quantity) throw refuse(side ? 'quantity' : 'side', 'An entry needs a side and a quantity.');
    return { at, action, orderId, side, quantity, price };
  }
  if (side) throw refuse('side', 'Only an entry has a side.');
  if ((action === 'AMEND') === (price === null && quantity === null)) {
    throw refuse('action', 'An amendment needs a price or a quantity, and a cancellation takes neither.');
  }
  return { at, action, orderId, quantity, price };
}
