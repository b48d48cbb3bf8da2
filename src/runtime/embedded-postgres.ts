import { existsSync, lstatSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Cluster, type PostgresSettings } from './postgres/cluster';
import { findPrograms } from './postgres/programs';
import { isAlive, Server } from './postgres/server';
import { reasonOf, SetupError } from './setup-error';

const DATABASE = 'headroom';
const THROWAWAY_PREFIX = 'headroom-throwaway-';

export interface EmbeddedPostgres {
  readonly url: string;
  /** Settles only if the server has died and could not be brought back at the same address. */
  readonly lost: Promise<Error>;
  stop(): Promise<void>;
}

/** Fit for a million positions, whose import should not have to wait for a checkpoint. */
function durableSettings(): PostgresSettings {
  const memoryMb = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  return {
    shared_buffers: `${Math.round(Math.min(1024, Math.max(128, memoryMb / 8)))}MB`,
    work_mem: '64MB',
    maintenance_work_mem: '256MB',
    max_wal_size: '4GB',
    max_connections: '200',
    random_page_cost: '1.1',
    jit: 'off',
    log_checkpoints: 'off',
  };
}

/** Opens the store in a data folder, making it if need be, and holds the folder until stopped. */
export function startEmbeddedPostgres(dataFolder: string, settings: PostgresSettings = {}): Promise<EmbeddedPostgres> {
  return explained(dataFolder, () => start(new Cluster(resolve(dataFolder)), { ...durableSettings(), ...settings }));
}

/** The address of the store that a running service holds. */
export async function joinEmbeddedPostgres(dataFolder: string): Promise<string> {
  const url = await findRunning(dataFolder);
  if (url) return url;
  throw new SetupError(
    `No service is running on the data folder ${resolve(dataFolder)}. ` +
      'Start `headroom serve --no-workers` on it first, or set DATABASE_URL.',
  );
}

/** A store that must exist already. If it is running it is left so, and otherwise it runs until stopped. */
export async function visitEmbeddedPostgres(dataFolder: string): Promise<Omit<EmbeddedPostgres, 'lost'>> {
  const url = await findRunning(dataFolder);
  if (url) return { url, stop: () => Promise.resolve() };
  if (existsSync(new Cluster(dataFolder).folder)) return startEmbeddedPostgres(dataFolder);
  throw new SetupError(`There is no store in ${resolve(dataFolder)}. Give its --data-dir, or set DATABASE_URL.`);
}

function findRunning(dataFolder: string): Promise<string | null> {
  return explained(dataFolder, async () => {
    const cluster = new Cluster(resolve(dataFolder));
    const server = await Server.find(cluster);
    if (!(server instanceof Server)) return null;
    await server.client.end();
    return cluster.url(server.client.port, DATABASE);
  });
}

/** A store that is deleted when it stops, and so waits for no disk. */
export async function startThrowawayPostgres(settings: PostgresSettings = {}): Promise<EmbeddedPostgres> {
  await removeAbandonedStores();
  const folder = mkdtempSync(join(tmpdir(), `${THROWAWAY_PREFIX}${process.pid}-`));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    const postgres = await startEmbeddedPostgres(folder, { fsync: 'off', shared_buffers: '128MB', ...settings });
    return { ...postgres, stop: () => postgres.stop().then(remove) };
  } catch (error) {
    remove();
    throw error;
  }
}

async function start(cluster: Cluster, settings: PostgresSettings): Promise<EmbeddedPostgres> {
  const programs = findPrograms();
  await cluster.createIfMissing(programs, settings.fsync !== 'off');
  const open = async (): Promise<Server> => {
    const opened = await Server.findOrLaunch(cluster, programs, settings);
    await opened.claim();
    return opened;
  };
  const first = await open();
  const { client } = first;
  let current = Promise.resolve(first);
  let stopping = false;

  const lost = new Promise<Error>((report) => {
    const watch = (server: Server): void => {
      if (server.client.port !== client.port) return report(cluster.failure('died, and lost its port'));
      server.client.once('end', () => {
        if (!stopping) (current = open()).then(watch, report);
      });
    };
    watch(first);
  });
  const stop = async (): Promise<void> => {
    stopping = true;
    await (await current.catch(() => null))?.stop(programs);
  };

  try {
    cluster.removeDrafts();
    const { rowCount } = await client.query('select from pg_database where datname = $1', [DATABASE]);
    if (rowCount === 0) await client.query(`create database ${DATABASE}`);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: cluster.url(client.port, DATABASE), lost, stop };
}

/** Clears up after this user's processes that were killed while they had a throwaway store. */
async function removeAbandonedStores(): Promise<void> {
  for (const name of readdirSync(tmpdir()).filter((entry) => entry.startsWith(THROWAWAY_PREFIX))) {
    const folder = join(tmpdir(), name);
    const entry = lstatSync(folder, { throwIfNoEntry: false });
    const isMine = entry?.isDirectory() && entry.uid === (process.getuid?.() ?? 0);
    if (!isMine || isAlive(parseInt(name.slice(THROWAWAY_PREFIX.length)))) continue;
    try {
      const server = await Server.find(new Cluster(folder));
      if (server instanceof Server) await server.claim().then(() => server.stop(findPrograms()));
      if (server !== 'busy') rmSync(folder, { recursive: true, force: true });
    } catch {
      // Another process is clearing up the same one.
    }
  }
}

async function explained<T>(dataFolder: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new SetupError(
      `Cannot run the embedded PostgreSQL in ${resolve(dataFolder)}: ${reasonOf(error)}. ` +
        'Give --data-dir a folder that this user may write to, or set DATABASE_URL.',
    );
  }
}
