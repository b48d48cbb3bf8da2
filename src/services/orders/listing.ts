import { atPath } from '../../domain/errors';
import type { Reservation, ReservationState } from '../../domain/orders/reservation';
import { checkCode } from '../../domain/text';
import { findReservation, readReservationPage, type StoredReservation } from '../../store/orders/reservations';
import type { App } from '../app';
import type { View } from '../book/book';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from '../paging';
import { selectAccounts, type AccountSelection } from '../positions/listing';

export interface ReservationSelection extends AccountSelection, PageRequest {
  readonly state?: readonly ReservationState[] | null;
}

export function listReservations(
  { db }: App,
  view: View,
  request: ReservationSelection,
  now: Date,
): Promise<Page<StoredReservation>> {
  const filter = { accounts: selectAccounts(view, request), states: request.state, now };
  return readPage(request, BY_SEQUENCE, ([before], limit) => readReservationPage(db, filter, before, limit));
}

export async function lookUpReservation({ db }: App, { scope }: View, orderId: string): Promise<Reservation | null> {
  const reservation = await findReservation(db, checkOrderId(orderId));
  return reservation && scope.seesAccount(reservation.account) ? reservation : null;
}

export function checkOrderId(orderId: string): string {
  return atPath(['orderId'], () => checkCode(orderId, 'order id'));
}
