import DataLoader from 'dataloader';
import type { Actor } from '../../domain/access';
import { entryOf } from '../../domain/maps';
import type { App } from '../../services/app';
import type { View } from '../../services/book/book';
import { overQuota } from './quotas';

/** Gives one value a key, in order, from a bounded number of queries. */
export type BatchLoad<Key, Value> = (context: Context, keys: readonly Key[]) => Promise<readonly Value[]>;

/** What the resolvers of one operation share. */
export class Context {
  private memo: { view?: Promise<View>; loaders?: Map<unknown, unknown>; nodes?: number } = {};

  constructor(
    readonly app: App,
    readonly actor: Actor,
    readonly requestId?: string,
  ) {}

  // Apollo copies the context, so these are bound.

  readonly view = (): Promise<View> => (this.memo.view ??= this.app.book.view(this.actor));

  /** Joins the key to all others that are asked of `batch` in the same tick. */
  readonly load = <Key, Value>(batch: BatchLoad<Key, Value>, key: Key): Promise<Value> => {
    const make = (): unknown => new DataLoader<Key, Value>((keys) => batch(this, keys));
    const loaders = (this.memo.loaders ??= new Map<unknown, unknown>());
    return (entryOf(loaders, batch, make) as DataLoader<Key, Value>).load(key);
  };

  /** Adds a page's nodes to those of the answer so far, and refuses once there are too many. */
  readonly countNodes = (count: number): void => {
    const { quotas } = this.app.api;
    this.memo.nodes = (this.memo.nodes ?? 0) + count;
    if (this.memo.nodes > quotas.nodes) throw overQuota('nodes', quotas);
  };

  /** Forgets what has been read: after a mutation, and before each event of a subscription. */
  readonly refresh = (): void => {
    this.memo = {};
  };
}
