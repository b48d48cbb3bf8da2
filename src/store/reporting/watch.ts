import { setTimeout as sleep } from 'node:timers/promises';
import type { IsoDate } from '../../domain/time';
import type { Sql } from '../sql';

/** How far each record that reports rest on has come. */
export type Mark = Partial<
  Record<'fills' | 'busts' | 'snapshots' | 'deltas' | 'formerAccounts' | 'rules' | 'structure', number>
>;

export interface Watch {
  readonly mark: Mark;
  readonly latest: Mark;
  /** The last day that has been given a close. */
  readonly lastDay: IsoDate | null;
  /** When the first fill or snapshot was recorded. */
  readonly firstEntryAt: Date | null;
}

export function readWatch(sql: Sql): Promise<Watch> {
  return sql.queryOne<Watch>(
    `select mark, last_day as "lastDay",
       jsonb_strip_nulls(jsonb_build_object(
         'fills', (select max(sequence) from fills),
         'busts', (select max(sequence) from fill_busts),
         'snapshots', (select max(id) from account_snapshots),
         'deltas', (select max(id) from deltas),
         'formerAccounts', (select max(id) from former_accounts),
         'rules', part_revisions -> 'rules',
         'structure', part_revisions -> 'structure'
       )) as latest,
       least(
         (select recorded_at from fills order by sequence limit 1),
         (select recorded_at from account_snapshots order by id limit 1)
       ) as "firstEntryAt"
     from report_watch, book_state`,
  );
}

const POLL_MS = 25;
const MAX_POLLS = 20;

/**
 * Fills and busts commit out of the order of their numbers. Once those who are writing them now have ended, nothing
 * can still appear below a mark read earlier. It blocks no one, and gives false if they take long.
 */
export async function outlastWriters(sql: Sql): Promise<boolean> {
  let writers: string[] | null = null;
  for (let polls = 0; polls < MAX_POLLS; polls += 1) {
    const rows: { writer: string }[] = await sql.query(
      `select virtualtransaction as writer from pg_locks
       where database = (select oid from pg_database where datname = current_database())
         and relation in ('fills'::regclass, 'fill_busts'::regclass) and mode = 'RowExclusiveLock'
         and ($1::text[] is null or virtualtransaction = any($1))`,
      [writers],
    );
    if (rows.length === 0) return true;
    writers = rows.map(({ writer }) => writer);
    await sleep(POLL_MS);
  }
  return false;
}

/** Makes the conditions that pick what lies between two marks, and gathers their values. */
function spanOf(from: Mark, to: Mark): { between: (column: string, part: keyof Mark) => string; values: number[] } {
  const values: number[] = [];
  return {
    between: (column, part) =>
      `${column} > $${values.push(from[part] ?? 0)} and ${column} <= $${values.push(to[part] ?? 0)}`,
    values,
  };
}

/** How far back the entries between two marks reach. An account's first set-up reaches back to when it was first seen. */
export function readReach(
  sql: Sql,
  from: Mark,
  to: Mark,
): Promise<{ instant: Date | null; deltaDate: IsoDate | null }> {
  const { between, values } = spanOf(from, to);
  return sql.queryOne(
    `select least(
         (select min(executed_at) from fills where ${between('sequence', 'fills')}),
         (select min(executed_at) from fill_busts bust join fills on id = fill_id where ${between('bust.sequence', 'busts')}),
         (select min(as_at) from account_snapshots where ${between('id', 'snapshots')}),
         (select min(since) from former_accounts where unassigned and ${between('id', 'formerAccounts')})
       ) as instant,
       (select min(date) from deltas where ${between('id', 'deltas')}) as "deltaDate"`,
    values,
  );
}

/** The accounts of the fills, busts and snapshots between two marks. */
export async function readAccountsEntered(sql: Sql, from: Mark, to: Mark): Promise<string[]> {
  const { between, values } = spanOf(from, to);
  const rows = await sql.query<{ account: string }>(
    `select account from fills where ${between('sequence', 'fills')}
     union select account from fill_busts bust join fills on id = fill_id where ${between('bust.sequence', 'busts')}
     union select account from account_snapshots where ${between('id', 'snapshots')}`,
    values,
  );
  return rows.map(({ account }) => account);
}

/** False if another process has moved it first. */
export async function moveMark(sql: Sql, from: Mark, to: Mark): Promise<boolean> {
  const marks = [from, to].map((mark) => JSON.stringify(mark));
  return (await sql.query('update report_watch set mark = $2 where mark = $1 returning only_row', marks)).length > 0;
}

export async function saveLastDay(sql: Sql, day: IsoDate): Promise<void> {
  await sql.query('update report_watch set last_day = greatest(last_day, $1)', [day]);
}
