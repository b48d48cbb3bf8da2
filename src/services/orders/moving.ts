import type { SeriesKey } from '../../domain/series';
import { readUnendedIn, recountFills, refile } from '../../store/orders/reservations';
import type { Desk } from '../book/desk';
import { editionOf, filingOf } from './filing';

/**
 * Carries reservations over to the series that an adjustment at `at` makes of theirs, contract for contract, and gives
 * how many moved. One made since then names a new standard series, and stays. Each moves once, even if its new series
 * is itself moved. The desk must have the book to itself.
 */
export async function moveReservations(
  desk: Desk,
  moves: ReadonlyMap<SeriesKey, SeriesKey>,
  at: Date,
): Promise<number> {
  if (!desk.isExclusive) throw new Error('Reservations may be moved only under the exclusive lock');
  const { tx, reference, now } = desk;
  const filings = (await readUnendedIn(tx, [...moves.keys()], at, now)).map((reservation) =>
    filingOf({ ...reservation, series: moves.get(reservation.series) ?? reservation.series }, reference),
  );
  await refile(tx, filings, editionOf(reference));
  await recountFills(
    tx,
    filings.map(({ orderId }) => orderId),
  );
  return filings.length;
}
