import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';

export type Guarantee = 'fills' | 'exposures' | 'reservations' | 'events' | 'jobs' | 'deadlines' | 'availability';

/** Whatever takes longer has hung. */
export const PATIENCE_MS = 120_000;
const POLL_MS = 100;

const shown = (value: unknown) => inspect(value, { depth: 4, breakLength: Infinity, maxArrayLength: 20 });

/** Keeps what a trial saw and which guarantees it found broken, and bounds every wait. */
export class Referee {
  readonly findings: { guarantee: Guarantee; message: string }[] = [];
  readonly counts = new Map<string, number>();
  readonly over: AbortSignal;
  private readonly ending = new AbortController();

  constructor(interrupted: AbortSignal) {
    this.over = AbortSignal.any([interrupted, this.ending.signal]);
    setMaxListeners(0, this.over);
  }

  count(what: string, more = 1) {
    this.counts.set(what, (this.counts.get(what) ?? 0) + more);
  }

  broken(guarantee: Guarantee, message: string) {
    if (!this.over.aborted) this.findings.push({ guarantee, message });
  }

  expect(guarantee: Guarantee, what: string, actual: unknown, expected: unknown) {
    if (!isDeepStrictEqual(actual, expected))
      this.broken(guarantee, `${what}: ${shown(actual)}, and not ${shown(expected)}`);
  }

  /** Tells of the first difference only. */
  expectList(guarantee: Guarantee, what: string, actual: unknown[], expected: unknown[]) {
    const longer = actual.length > expected.length ? actual : expected;
    const at = longer.findIndex((_, index) => !isDeepStrictEqual(actual[index], expected[index]));
    if (at >= 0) this.expect(guarantee, `${what}, item ${at + 1} of ${expected.length}`, actual[at], expected[at]);
  }

  /** Ends the trial, for a failure that it cannot go on from. */
  abandon(error: unknown) {
    this.broken('availability', error instanceof Error ? error.message : shown(error));
    this.end();
  }

  end() {
    this.ending.abort();
  }

  sleep(ms: number) {
    return setTimeout(ms, undefined, { signal: this.over });
  }

  async until<T>(guarantee: Guarantee, what: string, look: () => Promise<T> | T) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await this.sleep(POLL_MS)) {
      const seen = await look();
      if (seen) return seen;
    }
    this.broken(guarantee, `Waited ${PATIENCE_MS / 1000} s in vain for ${what}`);
    this.end();
    throw this.over.reason;
  }
}
