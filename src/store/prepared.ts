import type { Client } from 'pg';
import { entryOf } from '../domain/maps';

const PLAN_LIFE_MS = 1000;

interface Statement {
  readonly name: string;
  readonly text: string;
}

const statements = new Map<string, Statement>();
const plannedAt = new WeakMap<Client, number>();

/** How a statement is prepared, on every connection. */
export function statementOf(text: string): Statement {
  return entryOf(statements, text, () => ({ name: `headroom_${statements.size}`, text: hideSizes(text) }));
}

/** Seeing that a list is short, PostgreSQL would find its kept plan too dear, and make the same one again each time. */
function hideSizes(text: string): string {
  return text.replace(/unnest\([^()]*\)/g, (call) => call.replace(/\$\d+::\w+\[\]/g, '(select $&)'));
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
