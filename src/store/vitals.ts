import type { Sql } from './sql';

export interface StoreVitals {
  /** The last fill's number. A write that failed leaves a gap, which is the price of not counting them. */
  readonly fills: number;
  readonly lastFillAt: Date | null;
  readonly events: number;
  readonly nextEventAt: Date | null;
  readonly queued: number;
  readonly running: number;
  readonly oldestQueuedAt: Date | null;
  readonly held: number;
  readonly openBreaches: number;
  readonly usages: Readonly<Record<string, number>>;
}

/** `nextEventAt` is of the event after `cursor`, and `held` counts those of `series` that have a position. */
export function readStoreVitals(sql: Sql, cursor: number | null, series: readonly string[]): Promise<StoreVitals> {
  return sql.queryOne<StoreVitals>(
    `select (select coalesce(max(sequence), 0) from fills) as fills,
       (select recorded_at from fills order by sequence desc limit 1) as "lastFillAt",
       (select last from event_counter) as events,
       (select at from events where sequence = $1::bigint + 1) as "nextEventAt",
       count(*) filter (where state = 'QUEUED') as queued,
       count(*) filter (where state = 'RUNNING') as running,
       min(created_at) filter (where state = 'QUEUED') as "oldestQueuedAt",
       (select count(*) from unnest($2::text[]) wanted,
          lateral (select from positions where series = wanted::code and (long > 0 or short > 0) limit 1) one) as held,
       (select count(*) from breaches where closed_at is null) as "openBreaches",
       (select coalesce(jsonb_object_agg(status, count), '{}')
        from (select status, count(*) from limit_usages where status <> 'WITHIN' group by status) counts) as usages
     from jobs where state in ('QUEUED', 'RUNNING')`,
    [cursor, series],
  );
}
