import { randomBytes } from 'node:crypto';
import type { Actor } from '../../domain/access';
import { entryOf } from '../../domain/maps';
import type { Quotas } from '../../runtime/quotas';
import { perApp } from '../../services/app';
import { overQuota } from '../kit/quotas';

type Held = 'operationsPerKey' | 'socketsPerKey';

interface Allowance extends Record<Held, number> {
  /** A bucket that holds a second's worth, and fills evenly. */
  requests: number;
  filledAt: number;
}

/** What each key is asking of this process, over HTTP and WebSocket together. */
export class Traffic {
  requests = 0;
  sockets = 0;
  /** By error code. */
  readonly failures = new Map<string, number>();
  private readonly allowances = new Map<string, Allowance>();
  private readonly idPrefix = randomBytes(6).toString('hex');

  constructor(private readonly quotas: Quotas) {}

  /** Counts a request and names it. A proxy's own id is kept, so that its log and this one can be joined. */
  identify(given?: unknown): string {
    this.requests += 1;
    return typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given) ? given : `${this.idPrefix}-${this.requests}`;
  }

  spendRequest(actor: Actor): void {
    const rate = this.quotas.requestsPerSecond;
    const allowance = this.allowanceOf(actor);
    const now = performance.now();
    allowance.requests = Math.min(rate, allowance.requests + ((now - allowance.filledAt) * rate) / 1000);
    allowance.filledAt = now;
    if (allowance.requests < 1) throw overQuota('requestsPerSecond', this.quotas);
    allowance.requests -= 1;
  }

  /** Returns how to let go, which must be called once. */
  hold(actor: Actor, what: Held): () => void {
    const allowance = this.allowanceOf(actor);
    if (allowance[what] >= this.quotas[what]) throw overQuota(what, this.quotas);
    allowance[what] += 1;
    return () => void (allowance[what] -= 1);
  }

  countFailure(code: string): void {
    this.failures.set(code, (this.failures.get(code) ?? 0) + 1);
  }

  private allowanceOf({ name }: Actor): Allowance {
    return entryOf(this.allowances, name, () => ({
      requests: this.quotas.requestsPerSecond,
      filledAt: performance.now(),
      operationsPerKey: 0,
      socketsPerKey: 0,
    }));
  }
}

export const trafficOf = perApp(({ api }) => new Traffic(api.quotas));
