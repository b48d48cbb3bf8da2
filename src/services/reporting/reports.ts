import type { Actor } from '../../domain/access';
import { atPath, InputError, quoted, type InputPath } from '../../domain/errors';
import { deadlineOf, lastOverdueDay, type Deadline } from '../../domain/reporting/deadlines';
import type { ReportHolding } from '../../domain/reporting/reports';
import { checkText, isUuid } from '../../domain/text';
import { DAY_MS, isDate, type IsoDate } from '../../domain/time';
import { grouped } from '../../domain/wording';
import { findClose, readClosePage, type DayClose } from '../../store/reporting/closes';
import {
  lockReports,
  readReports,
  saveFilings,
  type ReportFilter,
  type ReportState,
  type StoredReport,
} from '../../store/reporting/reports';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import { MAX_PAGE_SIZE, readPage, type Order, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';
import { noteCloses } from './schedule';

export interface Report extends StoredReport {
  readonly state: ReportState;
  readonly deadline: Deadline;
}

export interface ReportSelection extends PageRequest {
  readonly tradingDay?: IsoDate | null;
  readonly party?: string | null;
  readonly state?: readonly ReportState[] | null;
}

const HIDDEN = '(hidden)';

const NEWEST_FIRST: Order<Report> = {
  shape: ['integer', 'text', 'integer'],
  valuesOf: ({ tradingDay, party, version }) => [-Date.parse(tradingDay) / DAY_MS, party, version],
};

/** A manager may see an account that it controls, but not who holds it. */
async function readInSight(
  sql: Sql,
  { scope, regime: { rulebook } }: View,
  now: Date,
  { party, ...filter }: Omit<ReportFilter, 'parties'> & Pick<ReportSelection, 'party'>,
  page?: { after: readonly string[]; limit: number },
): Promise<Report[]> {
  const masked = (holding: ReportHolding): ReportHolding =>
    scope.seesParty(holding.holder) ? holding : { ...holding, holder: HIDDEN, holderName: HIDDEN };
  const found = await readReports(
    sql,
    { ...filter, parties: scope.partiesOf(party) },
    lastOverdueDay(rulebook, now),
    page,
  );
  return found.map((report) => ({
    ...report,
    deadline: deadlineOf(report.tradingDay, rulebook),
    lines: report.lines.map((line) => ({ ...line, holdings: line.holdings.map(masked) })),
  }));
}

export async function listReports({ db, clock }: App, view: View, request: ReportSelection): Promise<Page<Report>> {
  const { tradingDay, party, state: states } = request;
  await requireSelection(db, view, { party }, { past: true });
  if (tradingDay != null) await requireClosed(db, view, tradingDay, ['tradingDay']);
  return readPage(request, NEWEST_FIRST, (after, limit) =>
    readInSight(db, view, clock.now(), { tradingDay, party, states }, { after, limit }),
  );
}

/** A day that no one has looked at has no reports, which would read as nothing to report. */
async function requireClosed(sql: Sql, { regime }: View, day: IsoDate, path: InputPath = []): Promise<void> {
  if ((await findClose(sql, day))?.closedAt) return;
  const { calendar, sessions } = regime.rulebook;
  const message =
    calendar.covers(day) && !sessions.isTradingDay(day)
      ? `${day} is no trading day, so it has no reports.`
      : `${day} has not been closed. Wait for the job DAY_CLOSE, or run it for that date.`;
  throw new InputError(message, 'NOT_FOUND', path);
}

export async function findReport({ db, clock }: App, view: View, id: string): Promise<Report | null> {
  return (await readInSight(db, view, clock.now(), { ids: [id].filter(isUuid) }))[0] ?? null;
}

const noSuchReport = (id: string, path: InputPath = []): InputError =>
  new InputError(`No report has the id ${quoted(id)}.`, 'NOT_FOUND', path);

/** One report by its id, or by a trading day the latest version of each that is in sight. */
export async function requireReports(app: App, view: View, idOrDay: string): Promise<Report[]> {
  if (!isDate(idOrDay)) {
    const report = await findReport(app, view, idOrDay);
    if (!report) throw noSuchReport(idOrDay);
    return [report];
  }
  await requireClosed(app.db, view, idOrDay);
  return readInSight(app.db, view, app.clock.now(), { tradingDay: idOrDay });
}

export interface Filing {
  readonly ids: readonly string[];
  readonly reference: string;
}

/** It names versions, so that one amended since its download is never taken as filed. Sending it again changes nothing. */
export async function fileReports(
  { db, book, clock }: App,
  actor: Actor,
  { ids, reference }: Filing,
): Promise<Report[]> {
  atPath(['reference'], () => checkText(reference, 'reference'));
  if (ids.length === 0 || ids.length > MAX_PAGE_SIZE) {
    throw new InputError(`Give from 1 to ${grouped(MAX_PAGE_SIZE)} ids.`, 'INVALID', ['ids']);
  }
  const view = await book.view(actor);
  return db.transaction(async (tx) => {
    await lockReports(tx);
    const stamp = { recordedAt: clock.now(), recordedBy: actor.name };
    const read = (): Promise<Report[]> => readInSight(tx, view, stamp.recordedAt, { ids: ids.filter(isUuid) });
    const reports = new Map((await read()).map((report) => [report.id, report]));
    const unfiled = ids.filter((id, index) => {
      const report = reports.get(id);
      if (!report) throw noSuchReport(id, ['ids', index]);
      if (report.filingReference === reference) return false;
      const conflict = conflictOf(report);
      if (conflict) throw new InputError(conflict, 'CONFLICT', ['ids', index]);
      return true;
    });
    await saveFilings(tx, unfiled, reference, stamp);
    if (unfiled.length > 0) audit({ tx, stamp }, 'reports.file', reference, { ids: unfiled });
    return read();
  });
}

function conflictOf({ party, tradingDay, version, supersededAt, filingReference }: Report): string | null {
  const name = `Version ${version} of the report of ${party} for ${tradingDay}`;
  if (supersededAt) return `${name} has been amended. File the latest version.`;
  return filingReference === null ? null : `${name} is already filed, under ${quoted(filingReference)}.`;
}

/** Newest first. A day that waits is listed as such even if no worker runs. */
export async function listCloses(app: App, request: PageRequest): Promise<Page<DayClose>> {
  await noteCloses(app);
  return readPage<DayClose>(
    request,
    { shape: ['text'], valuesOf: ({ tradingDay }) => [tradingDay] },
    ([before], limit) => readClosePage(app.db, before, limit),
  );
}
