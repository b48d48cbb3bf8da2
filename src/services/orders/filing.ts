import type { Order } from '../../domain/orders/order';
import { Outlook } from '../../domain/orders/outlook';
import type { Reservation } from '../../domain/orders/reservation';
import type { Filing } from '../../store/orders/reservations';
import { readStanding } from '../../store/orders/standing';
import type { Sql } from '../../store/sql';
import type { PartyFamily } from '../../store/usages';
import type { Reference } from '../book/reference';
import { awaitedFutures, withAwaited } from './awaited';

/** It changes whenever an order could come to count for another party, or in another family. */
export function editionOf({ state: { partRevisions }, regime }: Reference): string {
  return `${regime.date} ${partRevisions.rules ?? 0} ${partRevisions.structure ?? 0}`;
}

function pairsOf({ account, series }: Order, { regime, structure }: Reference): PartyFamily[] {
  const { family } = regime.profile(series).product;
  return structure.partiesAbove(account).map((party) => ({ party, family }));
}

const keyOf = ({ party, family }: PartyFamily): string => `${family} ${party}`;

/** Whatever counts for a party counts for those above it, so the topmost are enough to find every reservation by. */
function claimsOf(pairs: readonly PartyFamily[], { structure }: Reference): string[] {
  return pairs.filter(({ party }) => structure.controllersOf(party).length === 0).map(keyOf);
}

export function filingOf(reservation: Reservation, reference: Reference): Filing {
  const { orderId, series } = reservation;
  return { orderId, series, claims: claimsOf(pairsOf(reservation, reference), reference) };
}

/** All that is needed to judge the orders. Null if `reference` is no longer the store's. */
export async function readOutlook(
  sql: Sql,
  reference: Reference,
  orders: readonly Order[],
  now: Date,
  except: string | null = null,
): Promise<Outlook | null> {
  const all = orders.flatMap((order) => pairsOf(order, reference));
  const pairs = [...new Map(all.map((pair) => [keyOf(pair), pair])).values()];
  const claims = claimsOf(pairs, reference);
  // Read first, so that futures which come in between are counted twice rather than not at all.
  const awaited = await awaitedFutures(sql, reference);
  const request = { pairs, claims, positions: [...orders, ...awaited], edition: editionOf(reference), now, except };
  const standing = await readStanding(sql, request);
  return standing.revision === reference.state.revision ? new Outlook(withAwaited(standing, awaited), reference) : null;
}
