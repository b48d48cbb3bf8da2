import type { Backends } from '../runtime/backends';
import type { Clock } from '../runtime/clock';
import type { Log } from '../runtime/log';
import { readApiSettings, type ApiSettings } from '../runtime/settings';
import { Wakeups } from '../runtime/wakeups';
import { readBookState } from '../store/book-state';
import { Database } from '../store/database';
import { migrate } from '../store/migrate';
import { Book } from './book/book';
import { openBook } from './book/opening';

/** What every use case is given. One process has one. */
export interface App {
  readonly db: Database;
  readonly book: Book;
  readonly clock: Clock;
  readonly log: Log;
  readonly wakeups: Wakeups;
  readonly backends: Backends;
  readonly api: ApiSettings;
  /** Aborts when the process is shutting down. */
  readonly closing: AbortSignal;
  close(): Promise<void>;
}

export interface AppOptions extends Omit<Backends, 'namespace'> {
  readonly clock: Clock;
  /** A worker keeps the time that the API set, so that both agree in a rehearsal. */
  readonly followsStoreClock?: boolean;
  readonly log: Log;
  readonly api?: ApiSettings;
}

/** Connects, migrates, and brings the book up to the clock. */
export async function openApp({
  databaseUrl,
  redisUrl,
  clock,
  followsStoreClock = false,
  log,
  api = readApiSettings({}),
}: AppOptions): Promise<App> {
  const db = await Database.connect(databaseUrl);
  const closing = new AbortController();
  let wakeups: Wakeups | undefined;
  const close = async (): Promise<void> => {
    closing.abort();
    await wakeups?.close();
    await db.close();
  };
  try {
    await migrate(db);
    const backends = { databaseUrl, redisUrl, namespace: `headroom:${(await readBookState(db)).storeId}` };
    wakeups = new Wakeups(backends, log);
    const book = new Book(db, clock, wakeups, followsStoreClock);
    await openBook(db, clock, wakeups, followsStoreClock);
    return { db, book, clock, log, wakeups, backends, api, closing: closing.signal, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** State that a subject keeps for the life of a process, made on first use. */
export function perApp<T>(make: (app: App) => T): (app: App) => T {
  const made = new WeakMap<App, T>();
  return (app) => {
    let state = made.get(app);
    if (state === undefined) made.set(app, (state = make(app)));
    return state;
  };
}
