import { execFile, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { codeOf, SetupError } from '../setup-error';
import type { Cluster, PostgresSettings } from './cluster';
import type { Programs } from './programs';

const POLL_MS = 50;
const CONNECT_MS = 10_000;
/** Long enough to replay a full write-ahead log after a crash. */
const PATIENCE_MS = 10 * 60_000;
/** A server listens within this time of writing its pid file. */
const LISTENS_WITHIN_MS = 3000;
const MAX_LAUNCHES = 4;

/** Nothing listens, or a server that refuses this store's password does. */
const NOT_OURS = new Set<string | undefined>(['ECONNREFUSED', '28P01', '28000']);

export function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A connection to the server that is running on a cluster, whoever started it. */
export class Server {
  private constructor(
    private readonly cluster: Cluster,
    readonly client: Client,
    private readonly pid: number,
  ) {}

  /** A pid proves nothing, since pids are reused. Only a server that answers from this very folder counts. */
  static async find(cluster: Cluster): Promise<Server | 'absent' | 'busy'> {
    const file = cluster.pidFile();
    if (!file?.port || !isAlive(file.pid)) return 'absent';
    const client = new Client({
      connectionString: cluster.url(file.port, 'postgres'),
      application_name: `process ${process.pid}`,
      connectionTimeoutMillis: CONNECT_MS,
    }).on('error', () => undefined);
    try {
      await client.connect();
    } catch (error) {
      await client.end();
      return NOT_OURS.has(codeOf(error)) ? 'absent' : 'busy';
    }
    const server = new Server(cluster, client, file.pid);
    let isOurs = false;
    try {
      isOurs = await server.seesFolder();
    } finally {
      if (!isOurs) await client.end();
    }
    return isOurs ? server : 'absent';
  }

  /** Gives the server that is there, such as one that outlived a killed service, or else starts one. */
  static async findOrLaunch(cluster: Cluster, programs: Programs, settings: PostgresSettings): Promise<Server> {
    let launched: ChildProcess | undefined;
    let launches = 0;
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await setTimeout(POLL_MS)) {
      const found = await Server.find(cluster);
      if (found instanceof Server) return found;
      if (found === 'busy' || (launched?.exitCode === null && launched.signalCode === null)) continue;
      const file = cluster.pidFile();
      if (file && file.ageMs < LISTENS_WITHIN_MS) continue;
      // PostgreSQL's shared memory still keeps a new server off while any process of the old one lives. One that is
      // in a long statement can take minutes to leave, so such a refusal is not counted.
      if (file) cluster.removePidFile();
      if (launched && cluster.logOfLaunch().includes('pre-existing shared memory block')) launches = 1;
      if (launches === MAX_LAUNCHES) break;
      await setTimeout(launches++ * 500);
      launched = await cluster.launch(programs, settings);
    }
    throw cluster.failure('did not start');
  }

  /**
   * Takes the data folder for this process. The lock belongs to the connection, so it ends with the process however
   * that ends. A holder that has just been killed is given a moment to be noticed.
   */
  async claim(): Promise<void> {
    try {
      await this.client.query("set lock_timeout = '1s'; select pg_advisory_lock(0)");
    } catch (error) {
      if (codeOf(error) !== '55P03') throw error;
      const { rows } = await this.client.query<{ name: string }>(
        `select application_name as name from pg_locks join pg_stat_activity using (pid)
         where locktype = 'advisory' and granted and datname = current_database()`,
      );
      await this.client.end();
      throw new SetupError(
        `The data folder ${this.cluster.dataFolder} is in use by another Headroom (${rows[0]?.name ?? 'now stopping'}). ` +
          'Stop that one, or choose another --data-dir.',
      );
    }
  }

  /** A fast shutdown: open transactions roll back, and all that was committed is written out. */
  async stop({ pgCtl }: Programs): Promise<void> {
    if (process.platform === 'win32') await promisify(execFile)(pgCtl, ['kill', 'INT', String(this.pid)]);
    else if (isAlive(this.pid)) process.kill(this.pid, 'SIGINT');
    const deadline = Date.now() + PATIENCE_MS;
    while (this.cluster.pidFile()?.pid === this.pid && isAlive(this.pid)) {
      if (Date.now() > deadline) throw this.cluster.failure('did not stop');
      await setTimeout(POLL_MS);
    }
    await this.client.end();
  }

  /** A copy of a running store has the same pid file and password as the original. */
  private async seesFolder(): Promise<boolean> {
    const name = `headroom-probe-${randomUUID()}`;
    const path = join(this.cluster.folder, name);
    writeFileSync(path, '', { flag: 'wx' });
    try {
      return (await this.client.query('select from pg_ls_dir($1) as name where name = $2', ['.', name])).rowCount === 1;
    } finally {
      rmSync(path);
    }
  }
}
