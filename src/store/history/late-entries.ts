import { Where, type Sql } from '../sql';

export type LateEntryKind = 'BACKDATED_FILL' | 'CORRECTION' | 'BUST';

/** A change to the ledger that became known after the time that it bears on. */
export interface LateEntry {
  readonly kind: LateEntryKind;
  readonly fillId: string;
  readonly sequence: number;
  readonly knownAt: Date;
}

export interface LateEntryFilter {
  readonly accounts: readonly string[] | null;
  readonly roots: readonly string[] | null;
  readonly executedFrom?: Date | null;
  readonly executedBy?: Date | null;
  /** Only those that were not yet known at this instant, and that no snapshot before it had overtaken. */
  readonly unknownAt?: Date;
}

/** A fill that arrives within this time is merely on its way. */
const IN_TRANSIT = `interval '1 minute'`;

/** In the order that their fills were recorded. */
export function readLateEntries(
  sql: Sql,
  { accounts, roots, executedFrom, executedBy, unknownAt }: LateEntryFilter,
  after: readonly string[],
  limit: number,
): Promise<LateEntry[]> {
  const where = new Where()
    .and('account = any(?)', accounts)
    .and('left(series, 3) = any(?)', roots)
    .and('executed_at >= ?', executedFrom)
    .and('executed_at <= ?', executedBy)
    .and('known_at > ?', unknownAt)
    .and(
      'not exists (select from account_snapshots where account = late.account and as_at >= executed_at and as_at < ?)',
      unknownAt,
    )
    .and('(sequence, kind) > (?, ?)', after[0], after[1]);
  return sql.query<LateEntry>(
    `select kind, id as "fillId", sequence, known_at as "knownAt" from (
       select case when corrects is null then 'BACKDATED_FILL' else 'CORRECTION' end as kind,
         recorded_at as known_at, id, sequence, account, series, executed_at
       from fills where corrects is not null or recorded_at > executed_at + ${IN_TRANSIT}
       union all
       select 'BUST', fill_busts.recorded_at, id, fills.sequence, account, series, executed_at
       from fill_busts join fills on id = fill_id
     ) late ${where.clause} order by sequence, kind limit ${limit}`,
    where.values,
  );
}
