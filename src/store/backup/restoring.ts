import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { escapeIdentifier, type Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { InputError } from '../../domain/errors';
import { codeOf, reasonOf } from '../../runtime/setup-error';
import { Database } from '../database';
import { Lock } from '../locks';
import { unknownMigration } from '../migrate';
import { ArchiveReader, type Header, type RowCounts } from './archive';
import { copyTarget, dropStore, readForeignKeys, readTables, withCopyClient } from './catalog';

/** A connection that has just been closed takes a moment to leave PostgreSQL's list. */
const LEAVES_WITHIN_MS = 2000;
const POLL_MS = 50;
/** PostgreSQL's classes for a bad value and a broken constraint. */
const BAD_ROW = /^2[23]/;

export interface RestoreOptions {
  /** Allows it to delete the store that is there. */
  readonly replace?: boolean;
  readonly signal?: AbortSignal;
}

export interface Restored {
  readonly counts: RowCounts;
  /** Tables of the backup that no migration makes, and so are someone else's. */
  readonly leftOut: readonly string[];
  /** The migrations that the backup lacked. */
  readonly migrated: readonly string[];
}

/** A backup that this release can restore, as far as its header shows. */
export class Backup {
  private constructor(
    private readonly archive: ArchiveReader,
    readonly header: Header,
  ) {}

  static async open(source: Readable, name: string): Promise<Backup> {
    const archive = new ArchiveReader(source, name);
    const header = await archive.header();
    const unknown = unknownMigration(header.migrations);
    if (unknown) throw archive.newer(header, `migration ${unknown}`);
    return new Backup(archive, header);
  }

  /** In one transaction: makes the tables as the backup's release had them, fills them, and migrates them. */
  restore(databaseUrl: string, { replace = false, signal }: RestoreOptions = {}): Promise<Restored> {
    return withCopyClient(databaseUrl, async (client) => {
      // A service that starts meanwhile waits for this lock.
      await client.query('select pg_advisory_lock($1, 0)', [Lock.MIGRATION]);
      if (!replace) await requireEmpty(client);
      await requireAlone(client);

      const db = await Database.connect(databaseUrl);
      try {
        const { migrator, em } = db.orm;
        await migrator.getStorage().ensureTable?.();
        // The migrator works on this same connection, whose closing undoes all that is not committed.
        const transaction = await em.getKnex().transaction(null, { connection: client });
        await dropStore(client);
        await migrator.up({ transaction, migrations: this.header.migrations });
        const loaded = await this.load(client);
        const migrated = (await migrator.up({ transaction })).map(({ name }) => name);
        // The id names the store's queues on Redis, which a copy must not share with its original.
        await client.query('update book_state set store_id = default');
        signal?.throwIfAborted();
        await client.query('commit');
        return { ...loaded, migrated };
      } finally {
        await db.close();
      }
    });
  }

  private async load(client: Client): Promise<Omit<Restored, 'migrated'>> {
    const { archive, header } = this;
    const made = (await readTables(client)).map(({ name }) => name);
    const missing = made.find((name) => !header.tables.some((table) => table.name === name));
    if (missing) throw archive.damaged(`it lacks the table ${missing}`);
    const counts: RowCounts = {};
    const leftOut: string[] = [];

    // Without foreign keys the tables load in any order, and each key is then checked in one pass.
    const foreignKeys = await readForeignKeys(client);
    for (const { drop } of foreignKeys) await client.query(drop);
    const all = made.map(escapeIdentifier).join(', ');
    await client.query(`truncate ${all}`);
    try {
      for (const table of header.tables) {
        if (made.includes(table.name)) {
          const rows = client.query(copyFrom(`copy ${copyTarget(table)} from stdin`));
          await pipeline(archive.section(), rows);
          counts[table.name] = rows.rowCount;
        } else {
          await archive.skipSection();
          leftOut.push(table.name);
        }
      }
      const expected = await archive.rowCounts();
      const short = made.find((name) => counts[name] !== expected[name]);
      if (short) throw archive.damaged(`${short} has ${counts[short]} rows and should have ${expected[short]}`);
      for (const { add } of foreignKeys) await client.query(add);
    } catch (error) {
      throw BAD_ROW.test(codeOf(error) ?? '') ? archive.damaged(reasonOf(error)) : error;
    }
    await client.query('select setval(to_regclass(quote_ident(key)), value::bigint) from jsonb_each_text($1)', [
      header.sequences,
    ]);
    await client.query(`analyze ${all}`);
    return { counts, leftOut };
  }
}

async function requireEmpty(client: Client): Promise<void> {
  const { length } = await readTables(client);
  if (length === 0) return;
  throw new InputError(
    `There is already a store here. Restore to another --data-dir or an empty database, or give --replace to delete all ${length} of its tables.`,
  );
}

async function requireAlone(client: Client): Promise<void> {
  for (const deadline = Date.now() + LEAVES_WITHIN_MS; ; await setTimeout(POLL_MS)) {
    const { rowCount } = await client.query(
      `select from pg_stat_activity where datname = current_database() and usename = session_user
         and backend_type = 'client backend' and pid <> pg_backend_pid()`,
    );
    if (rowCount === 0) return;
    if (Date.now() > deadline)
      throw new InputError(
        'This database is in use. Stop every API, worker and other client of it, and restore again.',
      );
  }
}
