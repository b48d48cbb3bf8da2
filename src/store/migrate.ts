import { InputError } from '../domain/errors';
import type { Database } from './database';
import { Lock } from './locks';
import { migrations } from './migrations';
import type { Sql } from './sql';

/** Brings the store up to this release. Processes that start together take turns. */
export async function migrate(db: Database): Promise<void> {
  await db.transaction(async (tx) => {
    await tx.query('select pg_advisory_xact_lock($1, 0)', [Lock.MIGRATION]);
    const executed = await db.orm.migrator.getExecutedMigrations();
    const unknown = unknownMigration(executed.map(({ name }) => name));
    if (unknown) {
      throw new InputError(
        `This store was written by a newer Headroom (it has migration ${unknown}). Upgrade Headroom to open it.`,
      );
    }
    await db.orm.migrator.up();
  });
}

export async function readUnknownMigration(sql: Sql): Promise<string | undefined> {
  const executed = await sql.query<{ name: string }>('select name from migrations order by id');
  return unknownMigration(executed.map(({ name }) => name));
}

/** The first of these that only a newer release can have run. */
export function unknownMigration(names: readonly string[]): string | undefined {
  return names.find((name) => !migrations.some((migration) => migration.name === name));
}
