import { atPath } from '../../domain/errors';
import type { Reservation, ReservationState } from '../../domain/orders/reservation';
import { checkCode } from '../../domain/text';
import { findReservation, readReservationPage, type StoredReservation } from '../../store/orders/reservations';
import type { App } from '../app';
import type { View } from '../book/book';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from '../paging';
import { selectAccounts, type AccountSelection } from '../positions/listing';
import { requireSelection } from '../selection';

export interface ReservationSelection extends AccountSelection, PageRequest {
  readonly state?: readonly ReservationState[] | null;
}

export async function listReservations(
  { db }: App,
  view: View,
  request: ReservationSelection,
  now: Date,
): Promise<Page<StoredReservation>> {
  const filter = { accounts: selectAccounts(view, request), states: request.state, now };
  // An account that no one has set up is unknown until its first fill, but may have reservations before that.
  if ((await readReservationPage(db, { ...filter, states: null }, undefined, 1)).length === 0)
    await requireSelection(db, view, request);
  return readPage(request, BY_SEQUENCE, ([before], limit) => readReservationPage(db, filter, before, limit));
}

export async function lookUpReservation({ db }: App, { scope }: View, orderId: string): Promise<Reservation | null> {
  const reservation = await findReservation(db, checkOrderId(orderId));
  return reservation && scope.seesAccount(reservation.account) ? reservation : null;
}

export function checkOrderId(orderId: string): string {
  return atPath(['orderId'], () => checkCode(orderId, 'order id'));
}
