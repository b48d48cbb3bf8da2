import type { Standing } from '../../domain/orders/outlook';
import { NOTHING_RESERVED, type ReservedPosition } from '../../domain/orders/prospect';
import { FLAT, positionKey } from '../../domain/positions';
import { readAwaitedFutures, type AwaitedFutures } from '../../store/exercises';
import type { Sql } from '../../store/sql';
import type { Reference } from '../book/reference';

/** An option expires only as the reference moves on, so one with nothing to await never needs asking again. */
const settled = new WeakSet<Reference['state']>();

/** The futures that expired options are expected to have become, and that have not come as fills yet. */
export async function awaitedFutures(sql: Sql, { state, regime }: Reference): Promise<AwaitedFutures[]> {
  if (settled.has(state)) return [];
  const live = (await readAwaitedFutures(sql)).filter(({ series }) => !regime.profile(series).expired);
  if (live.length === 0) settled.add(state);
  return live.filter(({ quantity }) => quantity > 0);
}

/** They count as a reserved order does: on the side that hurts, and with no credit. */
export function withAwaited(standing: Standing, awaited: readonly AwaitedFutures[]): Standing {
  if (awaited.length === 0) return standing;
  const held = new Map(standing.positions.map((position) => [positionKey(position), position]));
  const reserved = new Map(standing.reserved.map((position) => [positionKey(position), position]));
  for (const { account, series, side, quantity } of awaited) {
    const key = positionKey({ account, series });
    const before: ReservedPosition = reserved.get(key) ?? {
      account,
      series,
      ...(held.get(key) ?? FLAT),
      ...NOTHING_RESERVED,
    };
    const field = side === 'BUY' ? 'buyToOpen' : 'sellToOpen';
    reserved.set(key, { ...before, [field]: before[field] + quantity });
  }
  return { ...standing, reserved: [...reserved.values()] };
}
