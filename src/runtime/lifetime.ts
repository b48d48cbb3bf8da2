const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C arrives twice under npm: from the terminal, and passed on. */
const ECHO_MS = 1000;
const GRACE_MS = 30_000;

/** The life of a process that runs until it is told to stop, and then undoes what it started, last first. */
export class Lifetime {
  private readonly ending = new AbortController();
  private readonly hurrying = new AbortController();
  private readonly steps: (() => Promise<void>)[] = [];
  private failure: { readonly error: unknown } | undefined;
  private endedAt = 0;

  /** Aborts when the process is asked to stop. */
  readonly signal = this.ending.signal;
  readonly ended = whenAborted(this.ending.signal);
  /** Settles when work in flight has had its time, or at a second signal. */
  readonly hurried = whenAborted(this.hurrying.signal);

  /** Starts things, waits for the end, and stops them. It throws the first failure, once everything has stopped. */
  static async run(start: (lifetime: Lifetime) => Promise<void>): Promise<void> {
    const lifetime = new Lifetime();
    for (const signal of SIGNALS) process.on(signal, () => lifetime.end());
    // A closed terminal or pipe is no reason to stop without draining.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
    process.on('uncaughtException', (error) => lifetime.fail(error));

    await start(lifetime).catch((error: unknown) => lifetime.signal.aborted || lifetime.fail(error));
    await lifetime.ended;
    for (const step of lifetime.steps.reverse()) await step().catch((error: unknown) => lifetime.fail(error));
    if (lifetime.failure) throw lifetime.failure.error;
  }

  /** Adds a step that is always waited for. */
  atEnd(step: () => Promise<void>): void {
    this.steps.push(step);
  }

  /** Adds a step that waits for work in flight, and is given up on in a hurry. */
  drainAtEnd(step: () => Promise<void>): void {
    this.atEnd(() => Promise.race([step(), this.hurried]));
  }

  end(): void {
    if (this.signal.aborted) return Date.now() - this.endedAt > ECHO_MS ? this.hurry() : undefined;
    this.endedAt = Date.now();
    this.ending.abort();
    setTimeout(() => this.hurry(), GRACE_MS);
  }

  hurry(): void {
    this.ending.abort();
    this.hurrying.abort();
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    if (!this.signal.aborted) this.end();
  }
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return signal.aborted
    ? Promise.resolve()
    : new Promise((resolve) => signal.addEventListener('abort', () => resolve()));
}
