import { Where, type Sql } from './sql';

async function exists(sql: Sql, table: string, where: Where): Promise<boolean> {
  return (await sql.query(`select from ${table} ${where.clause} limit 1`, where.values)).length > 0;
}

export function hasCode(sql: Sql, table: 'parties' | 'accounts', code: string): Promise<boolean> {
  return exists(sql, table, new Where().and('code = ?', code));
}

/** Whether any row is of one of the parties (null for any) and, if one is given, of the family. */
export function mentions(
  sql: Sql,
  table: 'limit_usages' | 'events',
  parties: readonly string[] | null,
  family?: string,
): Promise<boolean> {
  return exists(sql, table, new Where().and('party = any(?)', parties).and('family = ?', family));
}
