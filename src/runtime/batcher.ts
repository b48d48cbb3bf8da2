interface Waiting<In, Out> {
  readonly items: readonly In[];
  readonly resolve: (results: Out[]) => void;
  readonly reject: (error: unknown) => void;
}

/** Settles when every chain of promises that is under way has gone as far as it can without I/O. */
const chainsSettled = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

/**
 * Runs one batch at a time. Calls that arrive together, or while a batch runs, go in order in the next, so that
 * concurrent small calls share a commit and a lone call waits for no one. A call is never split.
 */
export class Batcher<In, Out> {
  private readonly queue: Waiting<In, Out>[] = [];
  private running = false;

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
      await chainsSettled();
      let size = 0;
      const over = this.queue.findIndex(({ items }, index) => (size += items.length) > this.maxItems && index > 0);
      await this.answer(this.queue.splice(0, over < 0 ? this.queue.length : over));
    }
    this.running = false;
  }

  private async answer(calls: readonly Waiting<In, Out>[]): Promise<void> {
    try {
      const results = await this.run(calls.flatMap(({ items }) => items));
      let next = 0;
      const tell = (): void =>
        calls.forEach(({ items, resolve }) => resolve(results.slice(next, (next += items.length))));
      // The next batch starts first, so that the database works on it while this thread writes the answers.
      if (this.queue.length > 0) setImmediate(tell);
      else tell();
    } catch (error) {
      for (const { reject } of calls) reject(error);
    }
  }
}
