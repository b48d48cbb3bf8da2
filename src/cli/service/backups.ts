import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, lstatSync, renameSync, rmSync } from 'node:fs';
import { addAbortSignal, type Writable } from 'node:stream';
import { InputError } from '../../domain/errors';
import { grouped } from '../../domain/wording';
import { startEmbeddedPostgres, visitEmbeddedPostgres } from '../../runtime/embedded-postgres';
import { requireDatabase } from '../../runtime/reachable';
import { readSetting } from '../../runtime/settings';
import { reasonOf, SetupError } from '../../runtime/setup-error';
import type { RowCounts } from '../../store/backup/archive';
import { Backup } from '../../store/backup/restoring';
import { saveBackup } from '../../store/backup/saving';

const STANDARD_STREAM = '-';

export interface BackupOptions {
  readonly dataDir: string;
  readonly replace?: boolean;
}

export function backUp(file: string, { dataDir, replace = false }: BackupOptions): Promise<void> {
  return runToEnd(`Could not back up to ${file}`, async (signal) => {
    const save = (destination: Writable): Promise<RowCounts> =>
      withStore(visitEmbeddedPostgres, dataDir, (url) => saveBackup(url, destination, signal));
    if (file !== STANDARD_STREAM)
      return console.log(`Backed up ${sizeOf(await writeWhole(file, replace, save))} to ${file}.`);
    if (process.stdout.isTTY) throw new InputError('A backup is not text. Name a file, or redirect the output.');
    console.error(`Backed up ${sizeOf(await save(process.stdout))}.`);
  });
}

export function restore(file: string, { dataDir, replace }: BackupOptions): Promise<void> {
  const name = file === STANDARD_STREAM ? 'The input' : file;
  return runToEnd(`Could not restore ${file}`, async (signal) => {
    const source = addAbortSignal(signal, file === STANDARD_STREAM ? process.stdin : createReadStream(file));
    try {
      const backup = await Backup.open(source, name);
      const { counts, leftOut, migrated } = await withStore(startEmbeddedPostgres, dataDir, (url) =>
        backup.restore(url, { replace, signal }),
      );
      const { release, takenAt } = backup.header;
      console.log(`Restored ${sizeOf(counts)}, as Headroom ${release} backed them up at ${takenAt}.`);
      if (migrated.length > 0) console.log(`Brought up to this release by ${migrated.join(', ')}.`);
      if (leftOut.length > 0) console.log(`Left out these tables, which are not Headroom's: ${leftOut.join(', ')}.`);
    } finally {
      source.destroy();
    }
  });
}

/** A signal asks the work to give up, so that it leaves no PostgreSQL running and no part of a file. A second kills. */
async function runToEnd(failure: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const stopping = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stopping.abort());
  try {
    await work(stopping.signal);
  } catch (error) {
    if (error instanceof InputError || error instanceof SetupError) throw error;
    throw new SetupError(`${failure}: ${stopping.signal.aborted ? 'it was interrupted' : reasonOf(error)}.`);
  }
}

async function withStore<T>(
  openEmbedded: typeof visitEmbeddedPostgres,
  dataDir: string,
  use: (databaseUrl: string) => Promise<T>,
): Promise<T> {
  const external = readSetting('DATABASE_URL');
  if (external) return requireDatabase(external).then(() => use(external));
  const postgres = await openEmbedded(dataDir);
  return use(postgres.url).finally(() => postgres.stop());
}

/** The file takes its name only once all of it is on disk. Only its owner may read it. */
async function writeWhole<T>(file: string, replace: boolean, write: (to: Writable) => Promise<T>): Promise<T> {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new InputError(`${file} is not a plain file. Name the file to write.`);
  if (existing && !replace) throw new InputError(`${file} already exists. Choose another name, or give --replace.`);
  const draft = `${file}.${randomUUID()}.partial`;
  const stream = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  try {
    await once(stream, 'ready');
    const result = await write(stream);
    renameSync(draft, file);
    return result;
  } finally {
    stream.destroy();
    rmSync(draft, { force: true });
  }
}

function sizeOf(counts: RowCounts): string {
  const rows = Object.values(counts).reduce((sum, count) => sum + count, 0);
  return `${grouped(rows)} rows of ${Object.keys(counts).length} tables`;
}
