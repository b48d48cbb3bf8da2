import type { IsoDate } from '../../domain/time';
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

/** Whether a fill, bust or position snapshot lies past the cursor. One need not have moved any position. */
export async function hasLedgerNews(sql: Sql): Promise<boolean> {
  const found = await sql.query(
    `select from capital_ledger_cursor
     where busts <> ${BUSTS} or last_snapshot <> ${lastOf('account_snapshots')} or exists (select from ${UNSEEN_FILLS})`,
  );
  return found.length > 0;
}

/** What lies past the cursor. */
export interface LedgerNews {
  /** The earliest instant that its fills, busts and position snapshots bear on. */
  readonly instant: Date | null;
  /** The earliest date of its capital entries and risk parameter files. */
  readonly date: IsoDate | null;
  /** The rest say where it ends. */
  readonly fills: string;
  readonly busts: number;
  readonly snapshot: number;
  readonly entry: number;
  readonly file: number;
}

/** Busts have no order, so once there are more, all from a little before the last pass count as new. */
export function readLedgerNews(sql: Sql): Promise<LedgerNews> {
  return sql.queryOne<LedgerNews>(
    `select seen::text as fills, ${BUSTS} as busts, ${lastOf('account_snapshots')} as snapshot,
       ${lastOf('capital_entries')} as entry, ${lastOf('risk_parameter_files')} as file,
       least(
         earliest,
         (select min(as_at) from (select as_at from account_snapshots where id > last_snapshot offset 0) added),
         (select min((select executed_at from fills where id = fill_id)) from fill_busts
          where busts <> ${BUSTS} and recorded_at > coalesce(passed_at, '-infinity') - interval '1 minute')
       ) as instant,
       least(
         (select min(effective_from) from capital_entries where id > last_entry),
         (select min(date) from risk_parameter_files where id > last_risk_file)
       ) as date
     from (select * from capital_ledger_cursor, capital_monitor limit 1) kept, lateral (
       select coalesce(range_agg(int8range(sequence, sequence + 1)), '{}') as seen, min(at) as earliest
       from ${UNSEEN_FILLS}
     ) found`,
  );
}

/** A day's turn holds the book alone. After one, no number that was skipped before it can still commit. */
export async function moveLedgerCursor(sql: Sql, past: LedgerNews, isNewDay: boolean): Promise<void> {
  await sql.query(
    `update capital_ledger_cursor set (busts, last_snapshot, last_entry, last_risk_file) = ($3, $4, $5, $6),
       unseen_fills = (select range_agg(unseen) from unnest(unseen_fills) unseen where upper_inf(unseen) or not $2)
         - $1::int8multirange`,
    [past.fills, isNewDay, past.busts, past.snapshot, past.entry, past.file],
  );
}
