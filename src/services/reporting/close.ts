import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { SYSTEM } from '../../domain/access';
import { InputError } from '../../domain/errors';
import { groupBy } from '../../domain/maps';
import { comparedLines, goneLines, sameLines, type EarlierLine } from '../../domain/reporting/reports';
import type { Rulebook } from '../../domain/rules/rulebook';
import { formatInstant, type IsoDate } from '../../domain/time';
import type { Transaction } from '../../store/database';
import { findClose, readChangedAccounts, reopenCloses, settleClose } from '../../store/reporting/closes';
import {
  addReports,
  lockReports,
  readReportedLines,
  readStandingReports,
  saveComparisons,
  type NewReport,
} from '../../store/reporting/reports';
import type { App } from '../app';
import { publishEvents } from '../event-log';
import type { JobRun } from '../jobs/run';
import { Sample } from '../sample';
import { findReportable, namesOf, type Findings } from './findings';
import type { DayCloseParameters } from './jobs';
import { reportEvent } from './notices';
import { lastEndedDay } from './schedule';

/** It reads one state of the store and then writes only reports, so it takes no lock on the book. */
export async function closeDay(app: App, job: JobRun<DayCloseParameters>): Promise<object> {
  const { tradingDay, rulebook, revision, findings } = await app.book.read(async (tx, reference) => {
    const { rulebook } = reference.regime;
    const tradingDay = job.parameters.date ?? lastEndedDay(rulebook.sessions, job.createdAt);
    const close = await findClose(tx, tradingDay);
    requireEnded(tradingDay, close !== null, rulebook, app.clock.now());
    // An operator's run is always whole. So is one that may find an unclassified root gone.
    const mayBePartial = job.actor.name === SYSTEM.name && close?.unclassifiedRoots.length === 0;
    const changed = mayBePartial ? await readChangedAccounts(tx, tradingDay) : null;
    const findings = await findReportable(tx, reference, tradingDay, changed, job.progress);
    return { tradingDay, rulebook, revision: close?.revision ?? 0, findings };
  });

  return app.db.transaction(async (tx) => {
    await lockReports(tx);
    const now = app.clock.now();
    const { settled = 0, closedAt = null } = (await findClose(tx, tradingDay)) ?? {};
    const { unclassifiedRoots } = findings;
    // A run that read a later state of the ledger may have finished first.
    const overtaken = settled > revision;
    const added = overtaken ? [] : await writeVersions(tx, tradingDay, findings, rulebook, now);
    if (!overtaken) await settleClose(tx, { tradingDay, settled: revision, unclassifiedRoots }, now);
    // The day after has to be compared with this one again, which takes no account's positions.
    if (added.length > 0) await reopenCloses(tx, { days: [...adjacentDays(tradingDay, 1, rulebook).values()] }, []);

    const cause = { type: 'DAY_CLOSE', reference: job.id, by: job.actor.name } as const;
    const amended = closedAt ? added.filter(({ version, required }) => version > 1 || required) : [];
    const events = amended.map((report) => reportEvent('REPORT_AMENDED', report, rulebook, now, cause));
    const result = await job.finish(tx, {
      tradingDay,
      asAt: formatInstant(rulebook.sessions.dayClose(tradingDay)),
      wholeBook: findings.parties === null,
      parties: findings.reports.size,
      lines: [...findings.reports.values()].reduce((count, lines) => count + lines.length, 0),
      versions: summaryOf(added),
      unclassifiedRoots,
      events: events.length,
    });
    await publishEvents(tx, app.wakeups, events);
    return result;
  });
}

/** A day that was closed, and that the calendar has since shut, is closed again so that its reports are withdrawn. */
function requireEnded(day: IsoDate, isKnown: boolean, rulebook: Rulebook, now: Date): void {
  const { sessions } = rulebook;
  if (!isKnown && !sessions.isTradingDay(rulebook.requireInHistory(day))) {
    throw new InputError(`${day} is no trading day. The one before it is ${sessions.adjacentTradingDay(day, -1)}.`);
  }
  if (now <= sessions.dayClose(day)) {
    throw new InputError(
      `${day} closes at ${formatInstant(sessions.dayClose(day))}. Until then, reportablePositions shows what would be reported.`,
    );
  }
}

/** By each session that trades on `day`. With holiday trading, the day before or after is not the same for all. */
function adjacentDays(day: IsoDate, step: 1 | -1, { data, sessions }: Rulebook): Map<string, IsoDate> {
  const trading = Object.keys(data.sessions).filter((session) => sessions.isTradingDay(day, session));
  return new Map(trading.map((session) => [session, sessions.adjacentTradingDay(day, step, session)]));
}

/** By party, what was reported of each family that trades on `day`, on that family's trading day before. */
async function linesBefore(tx: Transaction, day: IsoDate, rulebook: Rulebook): Promise<Map<string, EarlierLine[]>> {
  const dayBefore = adjacentDays(day, -1, rulebook);
  const lines = (await readReportedLines(tx, [...dayBefore.values()])).filter(
    ({ tradingDay, family }) => tradingDay === dayBefore.get(rulebook.sessionOf(family)),
  );
  return new Map(
    [...groupBy(lines, ({ party }) => party)].map(([party, ofParty]) => [
      party,
      ofParty.map(({ family, bucket, contracts }) => ({ family, bucket, contracts })),
    ]),
  );
}

/** Adds a version for each party whose lines differ from its last. A change to the day before alone makes none. */
async function writeVersions(
  tx: Transaction,
  tradingDay: IsoDate,
  { parties, reports }: Findings,
  rulebook: Rulebook,
  now: Date,
): Promise<NewReport[]> {
  const standing = new Map((await readStandingReports(tx, tradingDay)).map((report) => [report.party, report]));
  const before = await linesBefore(tx, tradingDay, rulebook);
  const versions: Omit<NewReport, 'partyName'>[] = [];
  const compared: Pick<NewReport, 'id' | 'previous'>[] = [];
  for (const party of [...new Set([...reports.keys(), ...standing.keys(), ...before.keys()])].sort()) {
    const [previous, last] = [before.get(party) ?? [], standing.get(party)];
    const lines = (parties?.has(party) === false ? last?.lines : reports.get(party)) ?? [];
    if (last && sameLines(last.lines, lines)) {
      if (!isDeepStrictEqual(last.previous, previous)) compared.push({ id: last.id, previous });
      continue;
    }
    versions.push({
      id: randomUUID(),
      tradingDay,
      party,
      version: (last?.version ?? 0) + 1,
      lines,
      previous,
      required: lines.length > 0 || last?.everFiled === true,
      lastNotice: last?.required && !last.filedAt ? last.lastNotice : null,
      createdAt: now,
    });
  }

  const nameOf = await namesOf(
    tx,
    versions.flatMap(({ party, lines }) => [
      party,
      ...lines.flatMap(({ holdings }) => holdings.map(({ holder }) => holder)),
    ]),
  );
  const added = versions.map((version) => ({
    ...version,
    partyName: nameOf(version.party),
    lines: version.lines.map((line) => ({
      ...line,
      holdings: line.holdings.map((holding) => ({ ...holding, holderName: nameOf(holding.holder) })),
    })),
  }));
  await addReports(tx, added);
  await saveComparisons(tx, compared);
  return added;
}

function summaryOf(added: readonly NewReport[]): Sample<object> {
  const summary = new Sample<object>();
  for (const report of added) {
    const { party, version, lines } = report;
    const fresh = comparedLines(report).filter(({ change }) => change === 'NEW');
    summary.add({ party, version, lines: lines.length, new: fresh.length, gone: goneLines(report).length });
  }
  return summary;
}
