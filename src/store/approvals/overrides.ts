import type { Store } from '../database';
import { OverrideRow } from '../entities/approvals';

/** Those that are not revoked, or that had been recorded and not yet revoked at an instant. */
export function readOverrides({ em }: Store, asAt?: Date): Promise<OverrideRow[]> {
  const standing = asAt
    ? { recordedAt: { $lte: asAt }, $or: [{ revokedAt: null }, { revokedAt: { $gt: asAt } }] }
    : { revokedAt: null };
  return em.find(OverrideRow, standing, { orderBy: { id: 'asc' }, disableIdentityMap: true });
}

export async function withoutNotice(store: Store, ids: readonly number[]): Promise<number[]> {
  const rows = await store.query<{ id: number }>(
    'select id from limit_overrides where id = any($1) and notice_given_at is null order by id',
    [ids],
  );
  return rows.map(({ id }) => id);
}

/** Gives the ids of those that had had no notice, so that of two callers only one gives it. */
export async function markNoticeGiven(store: Store, ids: readonly number[], at: Date): Promise<Set<number>> {
  const rows = await store.query<{ id: number }>(
    `update limit_overrides set notice_given_at = $2
     where id = any($1) and notice_given_at is null and revoked_at is null returning id`,
    [ids, at],
  );
  return new Set(rows.map(({ id }) => id));
}
