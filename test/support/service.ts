import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { startApi } from '../../src/api/http/server';
import { Clock } from '../../src/runtime/clock';
import { createLog, type Log } from '../../src/runtime/log';
import { readApiSettings } from '../../src/runtime/settings';
import { openApp } from '../../src/services/app';
import { startWorkers } from '../../src/services/jobs/dispatcher';
import { ensureAdminKey } from '../../src/services/keys';
import { processors } from '../../workers';
import { ApiClient } from './client';
import { beside, sql } from './sql';

export const ADMIN_KEY = 'made-up-admin-key-for-tests';

/** A Tuesday morning, in the day session. */
export const MORNING = '2026-03-10T10:00:00+08:00';

const cleanUps: (() => unknown)[] = [];

/** Undoes something when the test file ends, last first. */
export function atEnd(cleanUp: () => unknown) {
  cleanUps.push(cleanUp);
}

afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A database on the test run's PostgreSQL, empty unless it is a copy of a template. */
export async function createDatabase(template = 'default') {
  const [server, name] = [process.env.TEST_DATABASE_URL!, `test_${randomBytes(8).toString('hex')}`];
  await sql(server, `create database ${name} template ${template}`);
  atEnd(() => sql(server, `drop database ${name} with (force)`));
  return beside(server, name);
}

/** A migrated database with nothing in it. It needs an id of its own, which names its keys in Redis. */
export async function createStore() {
  const databaseUrl = await createDatabase(process.env.TEST_TEMPLATE);
  await sql(databaseUrl, 'update book_state set store_id = default');
  return databaseUrl;
}

/** A connection that lasts until the test file ends, for holding locks. */
export async function connectTo(connectionString: string) {
  const client = new Client({ connectionString });
  await client.connect();
  atEnd(() => client.end());
  return client;
}

export interface ServiceOptions {
  at?: string;
  /** Give another service's, for a second process on the same store. */
  databaseUrl?: string;
  clock?: Clock;
  workers?: boolean;
  /** The API's settings, as the environment would give them. */
  settings?: Record<string, string>;
  log?: Log;
}

export type Service = Awaited<ReturnType<typeof startService>>;

/** The real server, database, queues and workers, with a client that holds the admin key. */
export async function startService({ at = MORNING, workers = true, ...options }: ServiceOptions = {}) {
  const databaseUrl = options.databaseUrl ?? (await createStore());
  const clock = options.clock ?? Clock.startingAt(new Date(at));
  const log = options.log ?? createLog(process.env.TEST_LOG_LEVEL ?? 'error');
  const app = await openApp({
    databaseUrl,
    redisUrl: process.env.TEST_REDIS_URL,
    clock,
    log,
    api: readApiSettings(options.settings ?? {}),
  });
  await ensureAdminKey(app, ADMIN_KEY);
  const api = await startApi(app, { host: '127.0.0.1', port: 0 });
  const running = workers ? startWorkers(app, processors) : undefined;

  let stopped: Promise<void> | undefined;
  const stop = () =>
    (stopped ??= (async () => {
      await api.stop();
      await running?.stop();
      await app.close();
    })());
  atEnd(stop);

  return Object.assign(new ApiClient(api.url, ADMIN_KEY), {
    app,
    clock,
    databaseUrl,
    stop,
    /** Moves the clock, which then runs on. */
    jumpTo(instant: string) {
      clock.offsetMs = Date.parse(instant) - Date.now();
    },
  });
}

/** A service for one test, stopped as soon as the test ends. */
export function serviceForEachTest() {
  const started: Service[] = [];
  afterEach(async () => {
    for (const service of started.splice(0).reverse()) await service.stop();
  });
  return async (options?: ServiceOptions) => {
    const service = await startService(options);
    started.push(service);
    return service;
  };
}
