import { InputError } from '../domain/errors';
import type { Wakeups } from '../runtime/wakeups';
import type { Transaction } from '../store/database';
import { addEvents, readEvents, readLastSequence, type LoggedEvent, type NewEvent } from '../store/events';
import type { Sql } from '../store/sql';
import type { View } from './book/book';
import { pageSize, type Page, type PageRequest } from './paging';
import { requireSelection, type Selection } from './selection';

export const EVENTS_TOPIC = 'events';

export type EventSelection = Pick<Selection, 'party' | 'family'>;

/** Adds events to the log with the transaction's other work. Call it last: see `addEvents`. */
export async function publishEvents(tx: Transaction, wakeups: Wakeups, events: readonly NewEvent[]): Promise<void> {
  if (events.length === 0 || tx.discarded) return;
  await addEvents(tx, events);
  tx.afterCommit(() => wakeups.announce(EVENTS_TOPIC));
}

/** A cursor past the end comes from another store, or from before a restore. Waiting for it would skip events. */
export function sequenceOfCursor(cursor: string, last: number): number {
  if (!/^\d{1,15}$/.test(cursor))
    throw new InputError('That is not a cursor of the log. Use "0" for its start.', 'INVALID', ['after']);
  if (Number(cursor) > last) {
    throw new InputError(`The cursor ${cursor} is past the end of the log, so it is not from this store.`, 'INVALID', [
      'after',
    ]);
  }
  return Number(cursor);
}

export async function listEvents(
  sql: Sql,
  view: View,
  request: EventSelection & PageRequest,
): Promise<Page<LoggedEvent>> {
  await requireSelection(sql, view, request, { past: true });
  const size = pageSize(request);
  const after = request.after == null ? 0 : sequenceOfCursor(request.after, await readLastSequence(sql));
  const found = await readEvents(
    sql,
    { parties: view.scope.partiesOf(request.party), family: request.family },
    after,
    size + 1,
  );
  const nodes = found.slice(0, size);
  const endCursor = nodes.at(-1)?.sequence.toString() ?? request.after ?? null;
  return { nodes, pageInfo: { hasNextPage: found.length > size, endCursor } };
}

export async function lastEventCursor(sql: Sql): Promise<string> {
  return String(await readLastSequence(sql));
}
