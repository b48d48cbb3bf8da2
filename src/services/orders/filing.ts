import type { Order } from '../../domain/orders/order';
import { Outlook } from '../../domain/orders/outlook';
import type { Reservation } from '../../domain/orders/reservation';
import { claimOf, type Filing } from '../../store/orders/reservations';
import { readStanding } from '../../store/orders/standing';
import type { Sql } from '../../store/sql';
import type { PartyFamily } from '../../store/usages';
import type { Reference } from '../book/reference';

/** It changes whenever an order could come to count for another party, or in another family. */
export function editionOf({ state: { partRevisions }, regime }: Reference): string {
  return `${regime.date} ${partRevisions.rules ?? 0} ${partRevisions.structure ?? 0}`;
}

function pairsOf({ account, series }: Order, { regime, structure }: Reference): PartyFamily[] {
  const { family } = regime.profile(series).product;
  return structure.partiesAbove(account).map((party) => ({ party, family }));
}

export function filingOf(reservation: Reservation, reference: Reference): Filing {
  return { orderId: reservation.orderId, series: reservation.series, pairs: pairsOf(reservation, reference) };
}

/** All that is needed to judge the orders. Null if `reference` is no longer the store's. */
export async function readOutlook(
  sql: Sql,
  reference: Reference,
  orders: readonly Order[],
  now: Date,
  except: string | null = null,
): Promise<Outlook | null> {
  const pairs = new Map(orders.flatMap((order) => pairsOf(order, reference)).map((pair) => [claimOf(pair), pair]));
  const request = { pairs: [...pairs.values()], positions: orders, edition: editionOf(reference), now, except };
  const standing = await readStanding(sql, request);
  return standing.revision === reference.state.revision ? new Outlook(standing, reference) : null;
}
