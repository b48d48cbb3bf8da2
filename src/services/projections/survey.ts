import { setImmediate } from 'node:timers/promises';
import type { Cause } from '../../domain/events';
import { usageKey } from '../../domain/limits/usage';
import { compareFindings, findingOf, type Finding, type Survey } from '../../domain/projections/findings';
import type { Projection } from '../../domain/projections/projection';
import type { Regime } from '../../domain/regime';
import { businessDateOf, instantAt, yearOf } from '../../domain/time';
import type { NewEvent } from '../../store/events';
import { hadAccountsBefore } from '../../store/parties';
import {
  lockFindings,
  readFindings,
  readLastRun,
  saveRun,
  SOONEST_FIRST,
  type ProjectionRun,
} from '../../store/projections/findings';
import { chunksOf } from '../../store/sql';
import { perApp, type App } from '../app';
import type { View } from '../book/book';
import { publishEvents, type EventSelection } from '../event-log';
import type { DueJob } from '../jobs/processor';
import { partOf, type JobRun, type Progress } from '../jobs/run';
import { PARTIES_AT_A_TIME } from '../limits/posting';
import { readPage, type Page, type PageRequest } from '../paging';
import { requireSelection } from '../selection';
import type { ProjectionParameters } from './jobs';
import { DEFAULT_DAYS_AHEAD, project } from './projecting';

const MORNING_RUN = '08:00';

const lastAsked = perApp((): { time?: number; hadAccounts?: boolean } => ({}));

/** Before each trading day opens, and at its close. A missed run is made up for only until the next is due. */
export async function dueProjection(app: App): Promise<DueJob[]> {
  const { sessions } = (await app.book.latest()).regime.rulebook;
  const now = app.clock.now();
  const today = businessDateOf(now);
  const isOpen = sessions.isTradingDay(today);
  const time =
    (isOpen ? [sessions.dayClose(today), instantAt(today, MORNING_RUN)].find((run) => run <= now) : undefined) ??
    sessions.dayClose(sessions.adjacentTradingDay(today, -1));
  const asked = lastAsked(app);
  if (asked.time !== time.getTime()) {
    asked.hadAccounts = await hadAccountsBefore(app.db, time);
    asked.time = time.getTime();
  }
  return asked.hadAccounts ? [{ onceKey: time.toISOString() }] : [];
}

/** It reads one state of the book, and holds up no writer. */
export async function surveyBook(
  { book, clock, db, wakeups }: App,
  job: JobRun<ProjectionParameters>,
): Promise<object> {
  const projection = await book.read((tx, reference) => {
    const days = job.parameters.days ?? daysInCalendar(reference.regime);
    return project(tx, reference, { now: clock.now(), days, progress: partOf(job.progress, 0, 0.6) });
  });
  const days = projection.horizon.dates.length - 1;
  const survey = await surveyOf(projection, partOf(job.progress, 0.6, 1));
  const { lastDate } = survey;
  const run = { jobId: job.id, asAt: projection.horizon.start.regime.at, lastDate };
  const isCutShort = job.parameters.days === undefined && days < DEFAULT_DAYS_AHEAD;
  const warning = `The calendar has no year ${yearOf(lastDate) + 1}, so the projection stops at ${lastDate}. Add that year's holidays in a rule file.`;

  return db.transaction(async (tx) => {
    await lockFindings(tx);
    const last = await readLastRun(tx);
    const now = clock.now();
    if (last && last.asAt > run.asAt && last.asAt <= now) return job.finish(tx, { overtakenBy: last.jobId });
    const { standing, raised, cleared } = compareFindings(await readFindings(tx), survey);
    await saveRun(tx, run, standing);
    const cause: Cause = { type: 'PROJECTION', reference: job.id, by: job.actor.name };
    const events = [
      ...cleared.map((finding) => clearedEvent(finding, now, cause)),
      ...raised.map((finding) => projectedEvent(finding, now, cause)),
    ];
    const counts = { projectedBreaches: standing.length, events: events.length };
    const result = await job.finish(tx, { days, lastDate, ...counts, ...(isCutShort && { warning }) });
    await publishEvents(tx, wakeups, events);
    return result;
  });
}

/** The daily run goes as far as the calendar does, since failing would leave the last days of its year unwatched. */
function daysInCalendar({ rulebook: { calendar }, date }: Regime): number {
  let days = DEFAULT_DAYS_AHEAD;
  while (days > 0 && !calendar.covers(calendar.provisional.addBusinessDays(date, days))) days -= 1;
  return days;
}

async function surveyOf(projection: Projection, progress?: Progress): Promise<Survey> {
  const { parties } = projection;
  const findings: Finding[] = [];
  const unsettled = new Map<string, 'BREACH' | 'UNKNOWN'>();
  let done = 0;
  for (const some of chunksOf(parties, PARTIES_AT_A_TIME)) {
    for (const { worst, breach } of some.flatMap((party) => projection.outlooksOf(party))) {
      if (breach && breach.cause !== 'ALREADY_OVER') findings.push(findingOf(breach));
      else if (worst.status === 'BREACH' || worst.status === 'UNKNOWN') unsettled.set(usageKey(worst), worst.status);
    }
    await progress?.((done += some.length) / parties.length);
    await setImmediate();
  }
  return { lastDate: projection.horizon.lastDate, findings, unsettled };
}

function eventOn({ party, family, kind, bucket, basis }: Finding, at: Date, cause: Cause): Omit<NewEvent, 'type'> {
  return { party, family, kind, bucket: bucket || null, basis, at, cause };
}

function projectedEvent(finding: Finding, at: Date, cause: Cause): NewEvent {
  const { exposure, limit, message, date, certain, unwind, peakUnwind, unwindBy } = finding;
  const details = { date, cause: finding.cause, certain, unwind, peakUnwind, unwindBy };
  return { ...eventOn(finding, at, cause), type: 'BREACH_PROJECTED', exposure, limit, message, details };
}

function clearedEvent(finding: Finding, at: Date, cause: Cause): NewEvent {
  const { party, family, date } = finding;
  const message = `The breach in ${family} that was projected for ${party} on ${date} no longer lies ahead.`;
  return { ...eventOn(finding, at, cause), type: 'PROJECTION_CLEARED', message, details: { date } };
}

export async function listFindings(
  { db }: App,
  view: View,
  request: EventSelection & PageRequest,
): Promise<Page<Finding>> {
  await requireSelection(db, view, request);
  const filter = { parties: view.scope.partiesOf(request.party), family: request.family };
  return readPage(request, SOONEST_FIRST, (after, limit) => readFindings(db, filter, after, limit));
}

export function lastRun({ db }: App): Promise<ProjectionRun | null> {
  return readLastRun(db);
}
