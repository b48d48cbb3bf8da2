import DataLoader from 'dataloader';
import type { Actor } from '../../domain/access';
import { entryOf } from '../../domain/maps';
import type { App } from '../../services/app';
import type { View } from '../../services/book/book';

/** Gives one value a key, in order, from a bounded number of queries. */
export type BatchLoad<Key, Value> = (context: Context, keys: readonly Key[]) => Promise<readonly Value[]>;

/** What the resolvers of one operation share. */
export class Context {
  private memo: { view?: Promise<View>; loaders?: Map<unknown, unknown> } = {};

  constructor(
    readonly app: App,
    readonly actor: Actor,
  ) {}

  // Apollo copies the context, so these are bound.

  readonly view = (): Promise<View> => (this.memo.view ??= this.app.book.view(this.actor));

  /** Joins the key to all others that are asked of `batch` in the same tick. */
  readonly load = <Key, Value>(batch: BatchLoad<Key, Value>, key: Key): Promise<Value> => {
    const make = (): unknown => new DataLoader<Key, Value>((keys) => batch(this, keys));
    const loaders = (this.memo.loaders ??= new Map<unknown, unknown>());
    return (entryOf(loaders, batch, make) as DataLoader<Key, Value>).load(key);
  };

  /** Forgets what has been read: after a mutation, and before each event of a subscription. */
  readonly refresh = (): void => {
    this.memo = {};
  };
}
