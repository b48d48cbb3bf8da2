import type { Sql } from '../sql';

/** The changes of position that margin has yet to follow. `savePositions` leaves them. */
export interface Marks {
  readonly ids: readonly number[];
  readonly accounts: readonly string[];
}

export async function hasMarks(sql: Sql): Promise<boolean> {
  return (await sql.query('select from position_marks limit 1')).length > 0;
}

const MAX_MARKS_READ = 20_000;

/** Null if there are too many marks to read in a query. */
export async function readMarkedAccounts(sql: Sql): Promise<string[] | null> {
  const { count, accounts } = await sql.queryOne<{ count: number; accounts: string[] }>(
    `select count(*), coalesce(json_agg(distinct account), '[]') as accounts
     from (select unnest(accounts) as account from position_marks limit ${MAX_MARKS_READ}) marked`,
  );
  return count < MAX_MARKS_READ ? accounts : null;
}

export function readMarks(sql: Sql): Promise<Marks> {
  return sql.queryOne<Marks>(
    `select (select coalesce(json_agg(id), '[]') from position_marks) as ids,
       (select coalesce(json_agg(distinct account), '[]') from position_marks, unnest(accounts) account) as accounts`,
  );
}

/** By id, and not up to one: a mark with a lower id may commit later. */
export async function clearMarks(sql: Sql, { ids }: Marks): Promise<void> {
  if (ids.length > 0) await sql.query('delete from position_marks where id = any($1)', [ids]);
}
