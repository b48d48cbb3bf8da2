import type { Sql } from './sql';

/** What the kept exposures were worked out under. A process compares it with what it has cached. */
export interface BookState {
  readonly storeId: string;
  /** The instant of the regime in force. Null in a new store. */
  readonly asOf: Date | null;
  readonly revision: number;
  /** For each part of the reference data, the revision at which it last changed. */
  readonly partRevisions: Readonly<Record<string, number>>;
  /** A digest of the release's own rule files. */
  readonly builtInRules: string;
  /** How far the service's clock is from the wall clock. Workers follow it. */
  readonly clockOffsetMs: number;
}

const FIELDS = `store_id as "storeId", as_of as "asOf", revision, part_revisions as "partRevisions",
  built_in_rules as "builtInRules", clock_offset_ms as "clockOffsetMs"`;

const SELECT = `select ${FIELDS} from book_state`;

export async function readBookState(sql: Sql): Promise<BookState> {
  const [state] = await sql.prepared<BookState>(SELECT);
  return state as BookState;
}

export function reviseBookState(
  sql: Sql,
  parts: readonly string[],
  asOf: Date,
  builtInRules: string,
): Promise<BookState> {
  return sql.queryOne<BookState>(
    `update book_state set revision = revision + 1, as_of = $2, built_in_rules = $3,
       part_revisions = part_revisions || (select coalesce(jsonb_object_agg(part, revision + 1), '{}') from unnest($1::text[]) part)
     returning ${FIELDS}`,
    [parts, asOf, builtInRules],
  );
}

export async function saveClockOffset(sql: Sql, offsetMs: number): Promise<void> {
  await sql.query('update book_state set clock_offset_ms = $1 where clock_offset_ms <> $1', [offsetMs]);
}
