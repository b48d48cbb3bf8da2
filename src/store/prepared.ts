import type { Client } from 'pg';
import { entryOf } from '../domain/maps';

const PLAN_LIFE_MS = 1000;

const names = new Map<string, string>();
const plannedAt = new WeakMap<Client, number>();

/** The name that a statement is prepared under, on every connection. */
export function nameOf(text: string): string {
  return entryOf(names, text, () => `headroom_${names.size}`);
}

/**
 * PostgreSQL keeps a prepared statement's plan until its tables are next analysed, so one made for a small table would
 * go on scanning it as it grew. Call this before each such statement: whatever fails here fails that too.
 */
export function freshenPlans(client: Client): void {
  const now = performance.now();
  if (now - (plannedAt.get(client) ?? -Infinity) < PLAN_LIFE_MS) return;
  plannedAt.set(client, now);
  client.query('discard plans').catch(() => undefined);
}

/** A write to the socket costs more than a small statement, so those of one tick go together. */
export function holdWrites(client: Client): void {
  const { stream } = client.connection;
  if (stream.writableCorked > 0) return;
  stream.cork();
  process.nextTick(releaseWrites, client);
}

export function releaseWrites({ connection: { stream } }: Client): void {
  if (stream.writableCorked > 0) stream.uncork();
}
