import { Client, escapeIdentifier } from 'pg';
import { CONNECTION_TIMEOUTS } from '../../runtime/pulse';
import type { Table } from './archive';

const IN_STORE = 'current_schema()::regnamespace';

/** A connection of its own, since COPY cannot run on a pipelined one. Values are written alike on any server. */
export async function withCopyClient<T>(connectionString: string, use: (client: Client) => Promise<T>): Promise<T> {
  const client = new Client({ connectionString, ...CONNECTION_TIMEOUTS }).on('error', () => undefined);
  try {
    await client.connect();
    await client.query(`
      set client_encoding = 'UTF8'; set datestyle = 'ISO'; set intervalstyle = 'postgres'; set timezone = 'UTC';
      set extra_float_digits = 3; set statement_timeout = 0; set idle_in_transaction_session_timeout = 0`);
    return await use(client);
  } finally {
    await client.end();
  }
}

/** Every table but the list of migrations, with the columns that are not worked out from others. */
export async function readTables(client: Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `select relname as name, array_agg(attname::text order by attnum) as columns
     from pg_class join pg_attribute on attrelid = pg_class.oid
     where relnamespace = ${IN_STORE} and relkind = 'r' and relname <> 'migrations'
       and attnum > 0 and not attisdropped and attgenerated = ''
     group by relname order by relname`,
  );
  return rows;
}

export async function readSequences(client: Client): Promise<Record<string, string>> {
  const { rows } = await client.query<{ name: string; last: string }>(
    `select sequencename as name, last_value as last from pg_sequences
     where schemaname = current_schema() and last_value is not null and sequencename <> 'migrations_id_seq' order by 1`,
  );
  return Object.fromEntries(rows.map(({ name, last }) => [name, last]));
}

/** Empty where there is no store. */
export async function readMigrations(client: Client): Promise<string[]> {
  if ((await client.query("select where to_regclass('migrations') is not null")).rowCount === 0) return [];
  const { rows } = await client.query<{ name: string }>('select name from migrations order by id');
  return rows.map(({ name }) => name);
}

/** Each foreign key, as the statements that drop it and add it again. */
export async function readForeignKeys(client: Client): Promise<{ drop: string; add: string }[]> {
  const { rows } = await client.query<{ drop: string; add: string }>(
    `select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
       format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
     from pg_constraint where connamespace = ${IN_STORE} and contype = 'f'`,
  );
  return rows;
}

/** Leaves only an empty list of migrations. A migration that makes another kind of object must add that kind here. */
export async function dropStore(client: Client): Promise<void> {
  const { rows } = await client.query<{ drop: string }>(
    `select format('drop table if exists %s cascade', oid::regclass) as drop from pg_class
     where relnamespace = ${IN_STORE} and relkind = 'r' and relname <> 'migrations'
     union all
     select format('drop domain if exists %s cascade', oid::regtype) from pg_type
     where typnamespace = ${IN_STORE} and typtype = 'd'`,
  );
  for (const { drop } of rows) await client.query(drop);
  await client.query('delete from migrations');
}

export function copyTarget({ name, columns }: Table): string {
  return `${escapeIdentifier(name)} (${columns.map(escapeIdentifier).join(', ')})`;
}
