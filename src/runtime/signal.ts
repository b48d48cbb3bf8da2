/** Lets loops sleep until something may have happened. A wake that comes while a loop is busy is not lost. */
export class Signal {
  private readonly sleepers = new Set<() => void>();
  private wakes = 0;

  /** Take this before looking for work, and pass it to `wait`. */
  get mark(): number {
    return this.wakes;
  }

  wake(): void {
    this.wakes += 1;
    for (const sleeper of this.sleepers) sleeper();
  }

  /** Ends at the first wake since `mark`, when the time is up, or on abort. */
  async wait(mark: number, timeoutMs: number, abort: AbortSignal): Promise<void> {
    if (mark !== this.wakes || abort.aborted) return;
    await new Promise<void>((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(end);
        abort.removeEventListener('abort', end);
        resolve();
      };
      const timer = setTimeout(end, timeoutMs);
      this.sleepers.add(end);
      abort.addEventListener('abort', end);
    });
  }
}
