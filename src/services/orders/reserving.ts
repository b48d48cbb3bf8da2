import type { Actor } from '../../domain/access';
import type { Decimal } from '../../domain/decimal';
import { atPath, InputError, quoted } from '../../domain/errors';
import { admitOrder, checkPrice, type OrderRequest } from '../../domain/orders/order';
import {
  checkExpiry,
  differenceBetweenOrders,
  expiryOf,
  stateOf,
  type Reservation,
} from '../../domain/orders/reservation';
import { judgeOrders, type LimitVerdict } from '../../domain/orders/verdict';
import { checkQuantity } from '../../domain/positions';
import { addReservation, readFilled, updateReservation } from '../../store/orders/reservations';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import { editionOf, filingOf, readOutlook } from './filing';
import { checkOrderId, lookUpReservation } from './listing';
import { takeTurn, type Outcome, type Turn } from './turns';
import { askExchange, verdictOf } from './verdict';

export interface ReservationRequest extends OrderRequest {
  readonly orderId: string;
  readonly expiresAt?: Date | null;
}

/** What is left out stays as it is. */
export interface Amendment {
  readonly orderId: string;
  readonly quantity?: number | null;
  readonly price?: Decimal | null;
  readonly expiresAt?: Date | null;
}

/** Checks an order and holds its room, as one step. The same request again gives the same reservation. */
export async function reserve(app: App, actor: Actor, request: ReservationRequest): Promise<Outcome> {
  const orderId = checkOrderId(request.orderId);
  const asked = await app.book.view(actor);
  const order = admitOrder(request, asked.regime, asked.scope);
  const exchange = await askExchange(app, asked, order, []);

  const work = async (turn: Turn): Promise<Outcome> => {
    const { tx, view, now, existing } = turn;
    atPath(['account'], () => view.scope.requireAccount(order.account));
    const expiresAt = expiryOf(order.series, request.expiresAt, view.regime);
    if (existing) {
      const otherExpiry = request.expiresAt && expiresAt.getTime() !== existing.expiresAt.getTime();
      requireRepeat(turn, existing, differenceBetweenOrders(existing, order) ?? (otherExpiry ? 'expiresAt' : null));
      return { reservation: existing, verdict: verdictOf(granted(await judgeRemainder(turn, existing))) };
    }
    checkExpiry(request.expiresAt, now);
    const reservation = {
      orderId,
      filled: await readFilled(tx, orderId, order),
      expiresAt,
      lapsed: false,
      reservedAt: now,
      reservedBy: actor.name,
      releasedAt: null,
      releasedBy: null,
      ...order,
    };
    const verdict = verdictOf(await judgeRemainder(turn, reservation), [exchange]);
    if (!verdict.allowed) return { reservation: null, verdict };
    await addReservation(tx, reservation, filingOf(reservation, view), editionOf(view));
    return { reservation, verdict };
  };
  return takeTurn(app, { actor, orderId, series: order.series, work });
}

/** The limits can refuse only a larger quantity, and the exchange only a new price. A refusal changes nothing. */
export async function amendReservation(app: App, actor: Actor, amendment: Amendment): Promise<Outcome> {
  const { orderId, quantity, price, expiresAt } = amendment;
  if (quantity != null) atPath(['quantity'], () => checkQuantity(quantity));
  if (price) checkPrice(price);
  const asked = await app.book.view(actor);
  const found = await requireReservation(app, asked, orderId);
  const repriced = price && !found.price?.eq(price) ? price : null;
  const exchange = await askExchange(app, asked, { ...found, price: repriced }, []);

  const work = async (turn: Turn): Promise<Outcome> => {
    const { tx, view, now, existing = found } = turn;
    if (stateOf(existing, now) !== 'ACTIVE') throw ended(existing, now);
    checkExpiry(expiresAt, now);
    const reservation = {
      ...existing,
      quantity: quantity ?? existing.quantity,
      price: price ?? existing.price,
      expiresAt: expiryOf(existing.series, expiresAt ?? existing.expiresAt, view.regime),
    };
    if (reservation.quantity < existing.filled) {
      const message = `The quantity includes the ${existing.filled} already filled, so it cannot be ${quantity}.`;
      throw new InputError(message, 'CONFLICT', ['quantity']);
    }
    const limits = await judgeRemainder(turn, reservation);
    const grows = reservation.quantity > existing.quantity;
    const verdict = verdictOf(grows ? limits : granted(limits), [exchange]);
    if (!verdict.allowed) return { reservation: existing, verdict };
    await updateReservation(tx, reservation);
    const stamp = { recordedAt: now, recordedBy: actor.name };
    audit({ tx, stamp }, 'reservation.amend', orderId, { from: termsOf(existing), to: termsOf(reservation) });
    return { reservation, verdict };
  };
  return takeTurn(app, { actor, orderId, work });
}

/** Gives back whatever room is still held, for good: a later bust does not take it up again. */
export async function releaseReservation(app: App, actor: Actor, orderId: string): Promise<Outcome> {
  const found = await requireReservation(app, await app.book.view(actor), orderId);
  const work = async ({ tx, now, existing = found }: Turn): Promise<Outcome> => {
    if (existing.releasedAt || stateOf(existing, now) === 'EXPIRED') return { reservation: existing, verdict: null };
    const reservation = { ...existing, releasedAt: now, releasedBy: actor.name };
    await updateReservation(tx, reservation);
    return { reservation, verdict: null };
  };
  return takeTurn(app, { actor, orderId, work });
}

/** Judges the unfilled part, in the place of whatever the order holds now. */
async function judgeRemainder({ tx, view, now }: Turn, reservation: Reservation): Promise<LimitVerdict> {
  const orders = [{ ...reservation, quantity: Math.max(0, reservation.quantity - reservation.filled) }];
  const outlook = await readOutlook(tx, view, orders, now, reservation.orderId);
  if (!outlook) throw new Error("The reference data changed under the book's lock");
  return judgeOrders(orders, outlook, view, view.scope);
}

/** Room that is already held is not refused, whatever has happened to the limits since. */
function granted(limits: LimitVerdict): LimitVerdict {
  return { ...limits, reasons: [] };
}

async function requireReservation(app: App, view: View, orderId: string): Promise<Reservation> {
  const reservation = await lookUpReservation(app, view, orderId);
  if (reservation) return reservation;
  throw new InputError(`No reservation has the order id ${quoted(orderId)}.`, 'NOT_FOUND', ['orderId']);
}

function requireRepeat({ view, now }: Turn, existing: Reservation, difference: string | null): void {
  const taken = (detail: string): InputError =>
    new InputError(`The order id ${quoted(existing.orderId)} is ${detail}`, 'CONFLICT', ['orderId']);
  if (!view.scope.seesAccount(existing.account)) throw taken('taken. Use another.');
  if (difference) throw taken(`already reserved, with another ${difference}. Amend it, or use another id.`);
  if (['RELEASED', 'EXPIRED'].includes(stateOf(existing, now))) throw ended(existing, now);
}

function ended(reservation: Reservation, now: Date): InputError {
  const state = stateOf(reservation, now).toLowerCase();
  const message = `The reservation of ${quoted(reservation.orderId)} is ${state}, and holds no room. Reserve under a new id.`;
  return new InputError(message, 'CONFLICT', ['orderId']);
}

function termsOf({ quantity, price, expiresAt }: Reservation): object {
  return { quantity, price: price?.toFixed() ?? null, expiresAt };
}
