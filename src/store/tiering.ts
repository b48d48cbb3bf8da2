import { classFamily, type StockClass } from '../domain/classes';
import type { Turnover } from '../domain/tiering/turnover';
import type { IsoDate } from '../domain/time';
import type { Store, Transaction } from './database';
import { TurnoverRow, type TierReviewRow } from './entities/tiering';
import type { Sql } from './sql';

export type NewTierReview = Omit<TierReviewRow, 'sequence' | 'adoptedAt' | 'adoptedBy'>;

/** By stock code. */
export async function readTurnover({ em }: Store, year: number): Promise<Map<string, Turnover>> {
  const rows = await em.find(TurnoverRow, { year }, { orderBy: { id: 'asc' } });
  return new Map(rows.map((row) => [row.stockCode, row]));
}

/** The limits loaded to start on the date `$1`. Those that an adoption wrote bear its stamp, and are left out. */
const PUBLISHED = `stock_classes terms where effective_from = $1 and position_limit is not null and not exists (
  select from tier_reviews where adopted_at = terms.recorded_at and adopted_by = terms.recorded_by
)`;

/** By family. */
export async function readPublishedLimits(sql: Sql, effectiveFrom: IsoDate): Promise<Map<string, number>> {
  const rows = await sql.query<Pick<StockClass, 'code' | 'kind'> & { limit: number }>(
    `select code, kind, position_limit as "limit" from ${PUBLISHED} order by id`,
    [effectiveFrom],
  );
  return new Map(rows.map((row) => [classFamily(row), row.limit]));
}

/** When the first class was loaded, and the last rows of a year's turnover and of its published limits. */
export function readReviewTriggers(
  sql: Sql,
  year: number,
  effectiveFrom: IsoDate,
): Promise<{ firstClassAt: Date | null; lastTurnover: number | null; lastPublished: number | null }> {
  return sql.queryOne(
    `select (select recorded_at from stock_classes order by id limit 1) as "firstClassAt",
       (select max(id) from stock_turnovers where year = $2) as "lastTurnover",
       (select max(id) from ${PUBLISHED}) as "lastPublished"`,
    [effectiveFrom, year],
  );
}

/** Whoever adds or adopts a review holds this, so that "the latest" stays true. Readers do not wait for it. */
export async function lockReviews(tx: Transaction): Promise<void> {
  await tx.query('lock table tier_reviews in exclusive mode');
}

/** Gives the id of the review that now stands: the year's latest, if that found just the same. */
export async function addReviewIfNew(tx: Transaction, review: NewTierReview): Promise<string> {
  const { id, year, effectiveFrom, classes, excesses, recordedAt, recordedBy } = review;
  const findings = [year, effectiveFrom, JSON.stringify(classes), JSON.stringify(excesses)];
  await lockReviews(tx);
  const [same] = await tx.query<{ id: string }>(
    `select id from (select * from tier_reviews where year = $1 order by sequence desc limit 1) latest
     where effective_from = $2 and classes = $3 and excesses = $4`,
    findings,
  );
  if (same) return same.id;
  await tx.query(
    `insert into tier_reviews (year, effective_from, classes, excesses, id, recorded_at, recorded_by)
     values ($1, $2, $3, $4, $5, $6, $7)`,
    [...findings, id, recordedAt, recordedBy],
  );
  return id;
}
