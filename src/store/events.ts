import type { Cause, EventType } from '../domain/events';
import type { LimitBasis, LimitKind } from '../domain/limits/lines';
import type { LimitStatus } from '../domain/limits/usage';
import type { Transaction } from './database';
import { Columns, Where, type Sql } from './sql';

/** Decimals are text here, as the database and the API both want them. */
export interface NewEvent {
  readonly type: EventType;
  readonly at: Date;
  readonly party: string;
  readonly cause: Cause;
  readonly family?: string | null;
  readonly kind?: LimitKind | null;
  readonly basis?: LimitBasis | null;
  readonly bucket?: string | null;
  readonly status?: LimitStatus | null;
  readonly previousStatus?: LimitStatus | null;
  readonly breachId?: string | null;
  readonly exposure?: string | null;
  readonly limit?: string | null;
  readonly message?: string | null;
  /** What a type of event has to say beyond the fields above. */
  readonly details?: object | null;
}

export interface LoggedEvent extends Required<NewEvent> {
  readonly sequence: number;
}

export interface EventFilter {
  readonly parties?: readonly string[] | null;
  readonly family?: string | null;
}

const columns = new Columns<NewEvent & { sequence: number }>({
  sequence: ['bigint', (event) => event.sequence],
  type: ['text', (event) => event.type],
  at: ['timestamptz', (event) => event.at.toISOString()],
  party: ['text', (event) => event.party],
  family: ['text', (event) => event.family],
  kind: ['text', (event) => event.kind],
  basis: ['text', (event) => event.basis],
  bucket: ['text', (event) => event.bucket],
  status: ['text', (event) => event.status],
  previous_status: ['text', (event) => event.previousStatus],
  breach_id: ['uuid', (event) => event.breachId],
  exposure: ['numeric', (event) => event.exposure],
  limit_value: ['numeric', (event) => event.limit],
  cause: ['jsonb', (event) => JSON.stringify(event.cause)],
  message: ['text', (event) => event.message],
  details: ['jsonb', (event) => event.details && JSON.stringify(event.details)],
});

/**
 * The counter's row stays locked until commit. So numbers have no gaps and become visible in order, which a
 * sequence would not give. Take it last in a transaction: every other writer of events waits behind it.
 */
export async function addEvents(tx: Transaction, events: readonly NewEvent[]): Promise<void> {
  const { last } = await tx.queryOne<{ last: number }>('update event_counter set last = last + $1 returning last', [
    events.length,
  ]);
  const first = last - events.length + 1;
  await columns.insert(
    tx,
    'events',
    events.map((event, index) => ({ sequence: first + index, ...event })),
  );
}

export async function readLastSequence(sql: Sql): Promise<number> {
  return (await sql.queryOne<{ last: number }>('select last from event_counter')).last;
}

/** Oldest first. */
export function readEvents(
  sql: Sql,
  { parties, family }: EventFilter,
  after: number,
  limit: number,
): Promise<LoggedEvent[]> {
  const where = new Where().and('sequence > ?', after).and('party = any(?)', parties).and('family = ?', family);
  return sql.query<LoggedEvent>(
    `select sequence, type, at, party, family, kind, basis, bucket, status, previous_status as "previousStatus",
       breach_id as "breachId", exposure, limit_value as "limit", cause, message, details
     from events ${where.clause} order by sequence limit ${limit}`,
    where.values,
  );
}
