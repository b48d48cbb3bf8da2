import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { escapeIdentifier, type Client } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { InputError } from '../../domain/errors';
import { releaseVersion } from '../../runtime/release';
import { Lock } from '../locks';
import { FORMAT, FORMAT_VERSION, jsonSection, SECTION_END, type Header, type RowCounts } from './archive';
import { copyTarget, readMigrations, readSequences, readTables, withCopyClient } from './catalog';

/** Writes the store as it stood at one instant. It changes nothing, and holds up no writer. */
export function saveBackup(databaseUrl: string, destination: Writable, signal?: AbortSignal): Promise<RowCounts> {
  return withCopyClient(databaseUrl, async (client) => {
    await client.query('select pg_advisory_lock_shared($1, 0)', [Lock.MIGRATION]);
    const [migrations, tables] = [await readMigrations(client), await readTables(client)];
    if (migrations.length === 0)
      throw new InputError('This database holds no Headroom store to back up. Check --data-dir or DATABASE_URL.');

    // The locks come before the snapshot, which would see a table that was truncated after it as empty.
    await client.query(`begin isolation level repeatable read read only;
      lock table ${tables.map(({ name }) => escapeIdentifier(name)).join(', ')} in access share mode`);
    const header = {
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      release: releaseVersion(),
      takenAt: new Date().toISOString(),
      migrations,
      tables,
      // Sequences ignore snapshots. Read after this one is taken, none is behind its rows.
      sequences: await readSequences(client),
    } as const;
    const counts: RowCounts = {};
    const gzip = createGzip({ level: constants.Z_BEST_SPEED });
    await pipeline(sections(client, header, counts), gzip, destination, { signal });
    return counts;
  });
}

async function* sections(client: Client, header: Header, counts: RowCounts): AsyncGenerator<string | Buffer> {
  yield jsonSection(header);
  for (const table of header.tables) {
    const { rows } = await client.query<{ count: string }>(`select count(*) from ${escapeIdentifier(table.name)}`);
    counts[table.name] = Number(rows[0]?.count);
    yield* client.query(copyTo(`copy ${copyTarget(table)} to stdout`));
    yield SECTION_END;
  }
  yield jsonSection(counts);
}
