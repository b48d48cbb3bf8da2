import type { Actor } from '../../domain/access';
import type { CaseState } from '../../domain/capital/cases';
import { atPath, InputError, quoted } from '../../domain/errors';
import { checkText, isUuid } from '../../domain/text';
import type { IsoDate } from '../../domain/time';
import { lockMonitor } from '../../store/capital/state';
import { RemedialCaseRow } from '../../store/entities/capital';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import { publishEvents } from '../event-log';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from '../paging';
import { readMoment } from './records';
import { reviewCases } from './review';
import { requireParticipant } from './selection';

export interface CaseSelection {
  readonly participant?: string | null;
  readonly state?: readonly CaseState[] | null;
}

/** Newest first. */
export async function listCases(
  app: App,
  view: View,
  request: CaseSelection & PageRequest,
): Promise<Page<RemedialCaseRow>> {
  await requireParticipant(app, view, request.participant);
  const parties = view.scope.partiesOf(request.participant);
  return readPage(request, BY_SEQUENCE, ([before], limit) =>
    app.db.em.find(
      RemedialCaseRow,
      {
        ...(parties && { participant: { $in: [...parties] } }),
        ...(request.state && { state: { $in: [...request.state] } }),
        ...(before && { sequence: { $lt: Number(before) } }),
      },
      { orderBy: { sequence: 'desc' }, limit },
    ),
  );
}

export async function findCase({ db }: App, { scope }: View, id: string): Promise<RemedialCaseRow | null> {
  const row = isUuid(id) ? await db.em.findOne(RemedialCaseRow, { id }) : null;
  return row && scope.seesParty(row.participant) ? row : null;
}

export interface ExtensionRequest {
  readonly id: string;
  readonly until: IsoDate;
  readonly conditions?: string | null;
}

/** Records an extension that the clearing house has granted. A later one replaces it; the audit trail keeps both. */
export function extendCase(app: App, actor: Actor, request: ExtensionRequest): Promise<RemedialCaseRow> {
  const { id, until, conditions = null } = request;
  if (conditions !== null) atPath(['conditions'], () => checkText(conditions, 'text of the conditions'));
  return app.db.transaction(async (tx) => {
    await lockMonitor(tx);
    const moment = await readMoment(app, (_snapshot, read) => Promise.resolve(read));
    const row = isUuid(id) ? await tx.em.findOne(RemedialCaseRow, { id }) : null;
    if (!row) throw new InputError(`No remedial case has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    if (row.state === 'CURED') throw new InputError('The case is cured, so it has no deadline.', 'CONFLICT', ['id']);
    atPath(['until'], () => {
      const { calendar, sessions } = moment.reference.regime.rulebook;
      if (!calendar.isBusinessDay(until)) throw new InputError(`${until} is not a business day.`);
      if (sessions.dayClose(until) <= moment.now) throw new InputError(`The close of ${until} has passed.`);
      if (!row.extendedTo && row.deadlineOn && until <= row.deadlineOn) {
        throw new InputError(`The deadline is already the close of ${row.deadlineOn}. Give a later day.`);
      }
    });
    Object.assign(row, { extendedTo: until, extensionConditions: conditions });
    audit({ tx, stamp: { recordedAt: moment.now, recordedBy: actor.name } }, 'remedialCase.extend', id, {
      until,
      conditions,
    });
    await publishEvents(
      tx,
      app.wakeups,
      await reviewCases(tx, moment, { type: 'DEADLINE', reference: id, by: actor.name }),
    );
    return row;
  });
}
