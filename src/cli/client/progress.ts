import type { Job } from './jobs';

const BAR_WIDTH = 30;
const LONG_WAIT_MS = 5000;

/** Shows a job's progress on standard error: a bar in a terminal, and elsewhere a line for each tenth. */
export class ProgressDisplay {
  private readonly since = Date.now();
  private shown = '';

  show({ state, progress }: Job): void {
    const text = state === 'QUEUED' ? this.queued() : this.running(progress);
    if (text === this.shown) return;
    this.shown = text;
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private queued(): string {
    return Date.now() - this.since < LONG_WAIT_MS ? 'Queued' : 'Still queued: the workers are busy, or none is running';
  }

  private running(progress: number): string {
    if (!process.stderr.isTTY) return `Running: ${10 * Math.floor(10 * progress)}%`;
    return `[${'#'.repeat(Math.floor(BAR_WIDTH * progress)).padEnd(BAR_WIDTH)}] ${Math.floor(100 * progress)}%`;
  }
}
