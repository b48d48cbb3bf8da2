import { Client } from 'pg';

/** The address of another database on the same server. */
export const beside = (databaseUrl: string, name: string) =>
  Object.assign(new URL(databaseUrl), { pathname: name }).href;

/** Runs a statement on a connection of its own, and gives its rows. */
export async function sql(connectionString: string, text: string, values: unknown[] = []) {
  const client = new Client({ connectionString });
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

/** Every row of every table of a store, as text. */
export async function contentsOf(databaseUrl: string): Promise<Record<string, string[]>> {
  const tables = await sql(databaseUrl, "select tablename from pg_tables where schemaname = 'public'");
  const selects = tables.map(
    ({ tablename }) => `select '${tablename}' as name, array(select t::text from ${tablename} t order by 1) as rows`,
  );
  const found = selects.length > 0 ? await sql(databaseUrl, selects.join(' union all ')) : [];
  return Object.fromEntries(found.map(({ name, rows }) => [name, rows]));
}
