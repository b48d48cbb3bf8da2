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

export const ADMIN_KEY = 'made-up-admin-key-for-tests';

/** A Tuesday morning, in the day session. */
export const MORNING = '2026-03-10T10:00:00+08:00';

const cleanUps: (() => Promise<void>)[] = [];

/** Undoes something when the test file ends, last first. */
export function atEnd(cleanUp: () => Promise<void>) {
  cleanUps.push(cleanUp);
}

afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function administer(statement: string) {
  const client = new Client({ connectionString: process.env.TEST_DATABASE_URL });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** An empty database on the test run's PostgreSQL. */
export async function createDatabase() {
  const name = `test_${randomBytes(8).toString('hex')}`;
  await administer(`create database ${name}`);
  atEnd(() => administer(`drop database ${name} with (force)`));
  return Object.assign(new URL(process.env.TEST_DATABASE_URL!), { pathname: name }).href;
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
  const databaseUrl = options.databaseUrl ?? (await createDatabase());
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
