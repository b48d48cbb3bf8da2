import type { IsoDate } from '../../domain/time';
import type { Transaction } from '../database';
import type { Sql } from '../sql';

const BUSTS = '(select count(*) from fill_busts)';
const lastOf = (table: string): string => `(select coalesce(max(id), 0) from ${table})`;

/** Starts the cursor at the ledger's end, unless it has started. That needs the book's exclusive lock. */
export async function startLedgerCursor(sql: Sql): Promise<void> {
  await sql.query(
    `insert into capital_ledger_cursor (unseen_fills, busts, last_snapshot, last_entry, last_risk_file)
     select int8multirange(int8range((select coalesce(max(sequence), 0) + 1 from fills), null)), ${BUSTS},
       ${lastOf('account_snapshots')}, 0, 0
     where not exists (select from capital_ledger_cursor)`,
  );
}

/** Fills commit out of sequence, so the cursor holds every number that it has not seen, as ranges. */
const UNSEEN_FILLS = `unnest(unseen_fills) unseen, lateral (
  select sequence, least(executed_at, recorded_at) as at from fills
  where sequence >= lower(unseen) and sequence < coalesce(upper(unseen), 9223372036854775807) offset 0
) fill`;

export async function hasUnseenFills(sql: Sql): Promise<boolean> {
  return (await sql.query(`select from capital_ledger_cursor, ${UNSEEN_FILLS} limit 1`)).length > 0;
}

/** How far back the records that have come since the last pass reach. */
export interface Reach {
  /** Of the fills, busts and position snapshots. */
  readonly instant: Date | null;
  /** Of the capital entries and risk parameter files. */
  readonly date: IsoDate | null;
}

interface Cursor {
  seen: string;
  busts: number;
  snapshot: number;
  entry: number;
  file: number;
}

/**
 * Moves the cursor, in `tx`, past all that `snapshot` sees. A day's turn holds the book alone, so after one no number
 * that was skipped before it can still commit, and those are forgotten.
 */
export async function advanceLedgerCursor(
  { snapshot, tx }: { readonly snapshot: Transaction; readonly tx: Transaction },
  lastPass: Date,
  isNewDay: boolean,
): Promise<Reach> {
  const { instant, date, ...next } = await snapshot.queryOne<Reach & Cursor>(
    `select seen::text, ${BUSTS} as busts, ${lastOf('account_snapshots')} as snapshot,
       ${lastOf('capital_entries')} as entry, ${lastOf('risk_files')} as file,
       least(
         earliest,
         (select min(as_at) from (select as_at from account_snapshots where id > last_snapshot offset 0) added),
         (select min((select executed_at from fills where id = fill_id)) from fill_busts
          where busts <> ${BUSTS} and recorded_at > $1::timestamptz - interval '1 minute')
       ) as instant,
       least(
         (select min(effective_from) from capital_entries where id > last_entry),
         (select min(date) from risk_files where id > last_risk_file)
       ) as date
     from capital_ledger_cursor, lateral (
       select coalesce(range_agg(int8range(sequence, sequence + 1)), '{}') as seen, min(at) as earliest
       from ${UNSEEN_FILLS}
     ) fills`,
    [lastPass],
  );
  await tx.query(
    `update capital_ledger_cursor set (busts, last_snapshot, last_entry, last_risk_file) = ($3, $4, $5, $6),
       unseen_fills = (select range_agg(unseen) from unnest(unseen_fills) unseen where upper_inf(unseen) or not $2)
         - $1::int8multirange`,
    [next.seen, isNewDay, next.busts, next.snapshot, next.entry, next.file],
  );
  return { instant, date };
}
