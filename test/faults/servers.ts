import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { Client } from 'pg';
import { LOOPBACK } from '../../src/runtime/ports';
import { Cluster } from '../../src/runtime/postgres/cluster';
import { findPrograms } from '../../src/runtime/postgres/programs';
import { quietPort } from '../support/ports';
import type { Referee } from './referee';

export const isRunning = (child?: ChildProcess) =>
  child?.pid !== undefined && child.exitCode === null && child.signalCode === null;

export async function stopChild(child: ChildProcess | undefined, signal: NodeJS.Signals) {
  if (!isRunning(child)) return;
  child.ref();
  child.kill(signal);
  await once(child, 'exit');
}

const succeeds = (attempt: Promise<unknown>) => attempt.then(() => true).catch(() => false);

const SHUTDOWNS = { fast: 'SIGINT', immediate: 'SIGQUIT' } as const;
export type Shutdown = keyof typeof SHUTDOWNS;

/** A PostgreSQL that waits for the disk at each commit, and keeps its address when it is started again. */
export class PostgresServer {
  url: string;
  private readonly cluster: Cluster;
  private readonly programs = findPrograms();
  private child: ChildProcess | undefined;

  constructor(
    folder: string,
    private readonly referee: Referee,
  ) {
    this.cluster = new Cluster(folder);
  }

  async start() {
    await this.cluster.createIfMissing(this.programs, false);
    const settings = { max_connections: '200', fsync: 'on', shared_buffers: '32MB' };
    this.child = await this.cluster.launch(this.programs, settings);
    const port = Number(/--port=(\d+)/.exec(this.child.spawnargs.join(' '))[1]);
    const url = this.cluster.url(port, 'postgres');
    if (url !== (this.url ??= url)) throw new Error("Another program took PostgreSQL's port. Run this again.");
    await this.referee.until('availability', 'PostgreSQL to start', () => succeeds(this.query('select')));
  }

  /** An immediate shutdown is a crash: nothing more is written, and the next start recovers from the log. */
  stop(mode: Shutdown) {
    return stopChild(this.child, SHUTDOWNS[mode]);
  }

  async session<T>(use: (client: Client) => Promise<T>) {
    const client = new Client({ connectionString: this.url }).on('error', () => undefined);
    try {
      await client.connect();
      return await use(client);
    } finally {
      await client.end();
    }
  }

  query(text: string) {
    return this.session((client) => client.query(text));
  }
}

/** A Redis that saves nothing, so that it always starts empty. */
export class RedisServer {
  url: string;
  private port: number;
  private readonly password = randomUUID();
  private child: ChildProcess | undefined;

  constructor(
    private readonly folder: string,
    private readonly referee: Referee,
  ) {}

  async start() {
    this.port ??= await quietPort();
    this.url = `redis://:${this.password}@${LOOPBACK}:${this.port}`;
    const settings = { bind: LOOPBACK, port: this.port, requirepass: this.password, save: '', logfile: 'redis.log' };
    const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
    this.child = spawn('redis-server', flags, { cwd: this.folder, stdio: 'ignore' });
    await once(this.child, 'spawn').catch(() => {
      throw new Error('redis-server is not on the PATH. Install it, or give --backend postgres.');
    });
    await this.referee.until('availability', 'Redis to start', () => succeeds(this.call('ping')));
  }

  stop() {
    return stopChild(this.child, 'SIGKILL');
  }

  async call(command: string) {
    const redis = new Redis(this.url, { lazyConnect: true, retryStrategy: () => null }).on('error', () => undefined);
    try {
      await redis.connect();
      await redis.call(command);
    } finally {
      redis.disconnect();
    }
  }
}
