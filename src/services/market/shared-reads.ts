import { entryOf } from '../../domain/maps';
import { Batcher } from '../../runtime/batcher';
import type { Sql } from '../../store/sql';
import { perApp, type App } from '../app';

type Read<T> = (sql: Sql) => Promise<T>;

const readsOf = perApp(
  ({ db }) =>
    new Batcher<readonly [key: string, read: Read<unknown>], unknown>(
      (asked) =>
        db.pipelined((sql) => {
          const started = new Map<string, Promise<unknown>>();
          return Promise.all(asked.map(([key, read]) => entryOf(started, key, () => read(sql))));
        }),
      Infinity,
    ),
);

/** Concurrent callers with one key share a read, but never one that began before they asked. */
export async function sharedRead<T>(app: App, key: string, read: Read<T>): Promise<T> {
  const [result] = await readsOf(app).submit([[key, read]]);
  return result as T;
}
