import { setImmediate as nextTurn } from 'node:timers/promises';

const ANSWERS_PER_TURN = 8;

interface Waiting<In, Out> {
  readonly items: readonly In[];
  readonly resolve: (results: Out[]) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Runs one batch at a time. Calls that arrive meanwhile go together in the next, in order, so that concurrent small
 * calls share a commit and a lone call waits for no one. A call is never split.
 */
export class Batcher<In, Out> {
  private readonly queue: Waiting<In, Out>[] = [];
  private running = false;
  private unanswered = 0;

  constructor(
    /** Gives one result an item, in order. */
    private readonly run: (items: In[]) => Promise<Out[]>,
    private readonly maxItems: number,
  ) {}

  submit(items: readonly In[]): Promise<Out[]> {
    return new Promise((resolve, reject) => {
      this.queue.push({ items, resolve, reject });
      if (!this.running) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.running = true;
    while (this.queue.length > 0) {
      // While there is more to answer than to ask, this thread is what callers wait for, and a fuller batch spares it.
      while (this.queue.length < this.unanswered) await nextTurn();
      let size = 0;
      const over = this.queue.findIndex(({ items }, index) => (size += items.length) > this.maxItems && index > 0);
      const calls = this.queue.splice(0, over < 0 ? this.queue.length : over);
      try {
        void this.answer(calls, await this.run(calls.flatMap(({ items }) => items)));
      } catch (error) {
        for (const { reject } of calls) reject(error);
      }
    }
    this.running = false;
  }

  /**
   * A few calls each turn of the event loop. Answering all at once would hold up the next batch, which needs a turn for
   * each of its round trips, and the database would stand idle meanwhile.
   */
  private async answer(calls: readonly Waiting<In, Out>[], results: readonly Out[]): Promise<void> {
    this.unanswered += calls.length;
    let next = 0;
    for (const { items, resolve } of calls) {
      resolve(results.slice(next, (next += items.length)));
      this.unanswered -= 1;
      if (this.unanswered % ANSWERS_PER_TURN === 0) await nextTurn();
    }
  }
}
