import { Where, type Sql } from './sql';

/** With no list of parties, those of all. */
export async function countStaleUsages(sql: Sql, parties: readonly string[] | null): Promise<number> {
  const where = new Where().and('stale_positions > 0').and('party = any(?)', parties);
  return (await sql.queryOne<{ count: number }>(`select count(*) from limit_usages ${where.clause}`, where.values))
    .count;
}
