import { InputError } from '../errors';
import type { Regime } from '../regime';
import type { SeriesKey } from '../series';
import { addDays, formatInstant, startOfBusinessDate } from '../time';
import type { Order } from './order';

export type ReservationState = 'ACTIVE' | 'FILLED' | 'RELEASED' | 'EXPIRED';

/** Room held for an order. Its quantity is the whole order's, the filled part included. */
export interface Reservation extends Order {
  readonly orderId: string;
  /** The contracts of the order's fills that still stand. */
  readonly filled: number;
  readonly expiresAt: Date;
  /** Its expiry has been acted on, so that a clock set back does not revive it. */
  readonly lapsed: boolean;
  readonly reservedAt: Date;
  readonly reservedBy: string;
  readonly releasedAt: Date | null;
  readonly releasedBy: string | null;
}

export function stateOf({ quantity, filled, expiresAt, lapsed, releasedAt }: Reservation, now: Date): ReservationState {
  if (filled >= quantity) return 'FILLED';
  if (releasedAt) return 'RELEASED';
  return lapsed || expiresAt <= now ? 'EXPIRED' : 'ACTIVE';
}

/** The contracts that it holds room for. */
export function remainingOf(reservation: Reservation, now: Date): number {
  return stateOf(reservation, now) === 'ACTIVE' ? reservation.quantity - reservation.filled : 0;
}

/** By default a reservation lasts to the end of the night session. None outlasts its series. */
export function expiryOf(series: SeriesKey, asked: Date | null | undefined, regime: Regime): Date {
  const wanted = asked ?? startOfBusinessDate(addDays(regime.date, 1));
  const close = regime.profile(series).expiry?.close;
  return close && close < wanted ? close : wanted;
}

export function checkExpiry(asked: Date | null | undefined, now: Date): void {
  if (!asked || asked > now) return;
  const message = `${formatInstant(asked)} has passed. The service's clock says ${formatInstant(now)}.`;
  throw new InputError(message, 'INVALID', ['expiresAt']);
}

/** The first field in which two orders differ. */
export function differenceBetweenOrders(a: Order, b: Order): keyof Order | null {
  const field = (['account', 'series', 'side', 'quantity', 'effect'] as const).find((name) => a[name] !== b[name]);
  return field ?? (a.price?.toFixed() === b.price?.toFixed() ? null : 'price');
}
