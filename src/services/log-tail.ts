import { setMaxListeners } from 'node:events';
import { LRUCache } from 'lru-cache';
import { Signal } from '../runtime/signal';
import { perApp, type App } from './app';
import { sequenceOfCursor } from './event-log';

const PAGE_SIZE = 500;
const KEPT_ENTRIES = 2000;
const OLD_PAGE_SIZE = 200;
const KEPT_OLD_PAGES = 50;
/** Wake-ups can be lost, so the log is also read this often. */
const POLL_MS = 1000;

export interface Numbered {
  readonly sequence: number;
}

/** A table whose rows are numbered from 1, with no gaps, in the order of their commits. */
export interface GaplessLog<Entry extends Numbered> {
  readonly topic: string;
  readLast(): Promise<number>;
  readAfter(sequence: number, limit: number): Promise<Entry[]>;
}

/** The last entry of a log that a subscriber has taken or passed over. */
export interface Follower {
  readonly topic: string;
  cursor: number;
}

/** This process's subscribers, of every log. */
export const followersOf = perApp(() => new Set<Follower>());

/**
 * Serves any number of subscribers from one read of a log. Each subscriber pulls by its own cursor: from the recent
 * entries held here, or from the database when it has fallen behind them. Nothing is queued for a slow one.
 */
export class LogTail<Entry extends Numbered> {
  private recent: Entry[] = [];
  private readonly oldPages = new LRUCache<string, Promise<Entry[]>>({ max: KEPT_OLD_PAGES });
  private last = 0;
  private followers = 0;
  private reading = false;
  private readonly announced = new Signal();
  private readonly grown = new Signal();

  constructor(
    private readonly app: App,
    private readonly log: GaplessLog<Entry>,
  ) {
    setMaxListeners(0, app.closing);
    app.wakeups.listen(log.topic, () => this.announced.wake());
  }

  /** Every entry after the cursor that `select` keeps, then live ones. With no cursor, live ones only. */
  async follow(
    cursor: string | null | undefined,
    select: (entries: Entry[]) => Promise<Entry[]> | Entry[],
  ): Promise<AsyncIterableIterator<Entry>> {
    const last = await this.log.readLast();
    const start = cursor == null ? last : sequenceOfCursor(cursor, last);
    const stop = new AbortController();
    const entries = this.entriesAfter(start, last, select, stop.signal);
    // A generator cannot be ended while it waits, so ending the iterator first ends the wait.
    const iterator: AsyncIterableIterator<Entry> = {
      next: () => entries.next(),
      return: () => {
        stop.abort();
        return entries.return(undefined);
      },
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  private async *entriesAfter(
    start: number,
    last: number,
    select: (entries: Entry[]) => Promise<Entry[]> | Entry[],
    stop: AbortSignal,
  ): AsyncGenerator<Entry, undefined> {
    const follower = { topic: this.log.topic, cursor: start };
    followersOf(this.app).add(follower);
    this.followers += 1;
    if (!this.reading) void this.keepReading(last);
    try {
      while (!stop.aborted && !this.app.closing.aborted) {
        const { mark } = this.grown;
        try {
          const page = await this.pageAfter(follower.cursor);
          const selected = page.length > 0 ? await select(page) : [];
          for (const entry of selected) {
            follower.cursor = entry.sequence - 1;
            yield entry;
          }
          follower.cursor = page.at(-1)?.sequence ?? follower.cursor;
          if (page.length > 0) continue;
        } catch (error) {
          this.app.log.warn({ err: error }, 'a subscriber could not read the log; it will try again');
        }
        await this.grown.wait(mark, POLL_MS, stop);
      }
    } finally {
      this.followers -= 1;
      followersOf(this.app).delete(follower);
    }
  }

  private pageAfter(cursor: number): Promise<Entry[]> | Entry[] {
    const behind = this.last - cursor;
    if (behind <= 0) return [];
    if (behind > this.recent.length) return this.oldPageAfter(cursor);
    const from = this.recent.length - behind;
    return this.recent.slice(from, from + PAGE_SIZE);
  }

  /** Old pages start at fixed places, so that a crowd that returns together shares each read, and its memory. */
  private async oldPageAfter(cursor: number): Promise<Entry[]> {
    const start = cursor - (cursor % OLD_PAGE_SIZE);
    const size = Math.min(OLD_PAGE_SIZE, this.last - start);
    const key = `${start}+${size}`;
    const page = this.oldPages.get(key) ?? this.log.readAfter(start, size);
    this.oldPages.set(key, page);
    try {
      return (await page).filter(({ sequence }) => sequence > cursor);
    } catch (error) {
      this.oldPages.delete(key);
      throw error;
    }
  }

  private async keepReading(last: number): Promise<void> {
    this.reading = true;
    this.last = last;
    this.recent = [];
    while (this.followers > 0 && !this.app.closing.aborted) {
      const { mark } = this.announced;
      const page = await this.log.readAfter(this.last, PAGE_SIZE).catch(() => []);
      if (page.length > 0) {
        this.recent = [...this.recent, ...page].slice(-KEPT_ENTRIES);
        this.last += page.length;
        this.grown.wake();
      }
      if (page.length < PAGE_SIZE) await this.announced.wait(mark, POLL_MS, this.app.closing);
    }
    this.reading = false;
  }
}
