import { Scope, type Actor } from '../domain/access';
import { atPath, InputError, quoted } from '../domain/errors';
import { checkText, isUuid } from '../domain/text';
import { BreachRow } from '../store/entities/breaches';
import { readEvents, readLastSequence, type LoggedEvent } from '../store/events';
import { perApp, type App } from './app';
import { audit } from './audit';
import type { View } from './book/book';
import { EVENTS_TOPIC, lastEventCursor, type EventSelection } from './event-log';
import { LogTail } from './log-tail';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from './paging';
import { requireSelection } from './selection';

const tailOf = perApp(
  (app) =>
    new LogTail<LoggedEvent>(app, {
      topic: EVENTS_TOPIC,
      readLast: () => readLastSequence(app.db),
      readAfter: (sequence, limit) => readEvents(app.db, {}, sequence, limit),
    }),
);

/** A confined actor's scope is worked out again for each page, since control links change while it listens. */
export async function followEvents(
  app: App,
  actor: Actor,
  { after, party, family }: EventSelection & Pick<PageRequest, 'after'>,
): Promise<AsyncIterableIterator<LoggedEvent>> {
  // With no cursor it starts from here, and so misses nothing that happens while the names are looked up.
  const start = after ?? (await lastEventCursor(app.db));
  if ((party ?? family) != null)
    await requireSelection(app.db, await app.book.view(actor), { party, family }, { past: after != null });
  return tailOf(app).follow(start, async (events) => {
    const scope = actor.parties && Scope.of(actor, (await app.book.latest()).structure);
    return events.filter(
      (event) =>
        (party == null || event.party === party) &&
        (family == null || event.family === family) &&
        (scope?.seesParty(event.party) ?? true),
    );
  });
}

export interface BreachSelection extends EventSelection {
  readonly open?: boolean | null;
  readonly acknowledged?: boolean | null;
}

/** Newest first. */
export async function listBreaches(
  { db }: App,
  view: View,
  request: BreachSelection & PageRequest,
): Promise<Page<BreachRow>> {
  const { family, open, acknowledged } = request;
  await requireSelection(db, view, request, { past: true });
  const parties = view.scope.partiesOf(request.party);
  return readPage(request, BY_SEQUENCE, ([before], limit) =>
    db.em.find(
      BreachRow,
      {
        ...(parties && { party: { $in: [...parties] } }),
        ...(family != null && { family }),
        ...(open != null && { closedAt: open ? null : { $ne: null } }),
        ...(acknowledged != null && { acknowledgedAt: acknowledged ? { $ne: null } : null }),
        ...(before && { sequence: { $lt: Number(before) } }),
      },
      { orderBy: { sequence: 'desc' }, limit },
    ),
  );
}

export async function findBreaches({ db }: App, { scope }: View, ids: readonly string[]): Promise<BreachRow[]> {
  const breaches = await db.em.find(BreachRow, { id: ids.filter(isUuid) });
  return breaches.filter(({ party }) => scope.seesParty(party));
}

/** A later acknowledgement replaces the note on the breach; the audit trail keeps every one. */
export async function acknowledgeBreach(app: App, view: View, id: string, note: string): Promise<BreachRow> {
  atPath(['note'], () => checkText(note, 'note'));
  const [breach] = await findBreaches(app, view, [id]);
  if (!breach) throw new InputError(`No breach has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
  const stamp = { recordedAt: app.clock.now(), recordedBy: view.actor.name };
  const acknowledgement = { acknowledgedAt: stamp.recordedAt, acknowledgedBy: stamp.recordedBy, note };
  await app.db.transaction(async (tx) => {
    await tx.em.nativeUpdate(BreachRow, { id }, acknowledgement);
    audit({ tx, stamp }, 'breach.acknowledge', id, { note });
  });
  return Object.assign(breach, acknowledgement);
}
