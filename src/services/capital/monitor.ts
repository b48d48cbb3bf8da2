import { isNight } from '../../domain/capital/timing';
import type { CauseType } from '../../domain/events';
import { hasDueAlarm } from '../../store/capital/alarms';
import { addCloseMark } from '../../store/capital/closes';
import { moveLedgerCursor, readLedgerNews } from '../../store/capital/ledger-cursor';
import { lockMonitor, savePass, type MonitorBasis } from '../../store/capital/state';
import { readRecleared } from '../../store/margin/accounts';
import { clearMarks, readMarks } from '../../store/margin/marks';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import { publishEvents } from '../event-log';
import type { JobRun } from '../jobs/run';
import { marginAccounts, marginEverything } from '../margin/following';
import { pricingOn, spellRates } from '../margin/models';
import { reachesClose } from './closes';
import { judgeParticipants } from './judging';
import type { Pass } from './night/opening';
import { raiseExcesses } from './night/raising';
import { retraceNights } from './night/retracing';
import { clearingOf, readMoment, type Moment } from './records';
import { reviewCases, reviewedUpTo } from './review';

/** What a change in each part of the basis is put down to. The first that has changed stands. */
const CAUSES: Record<keyof MonitorBasis, CauseType> = {
  riskFile: 'RISK_PARAMETERS',
  inputs: 'CAPITAL',
  closes: 'DAY_CLOSE',
  rules: 'RULE',
  night: 'SESSION',
  date: 'NEW_DAY',
  rates: 'CAPITAL',
  defaultParticipant: 'CAPITAL',
  structure: 'STRUCTURE',
  thresholds: 'THRESHOLD',
};
type Part = keyof MonitorBasis;

/** A change in any of these can move the margin of every account. */
const PRICING_PARTS: readonly Part[] = ['riskFile', 'rates', 'rules', 'date', 'defaultParticipant'];

/** In a burst of fills the monitor rests this many times as long as it worked, which leaves them the processor. */
const REST_PER_WORK = 9;
const MAX_REST_MS = 5000;

export function basisOf({ reference: { regime, state }, records, now }: Moment): MonitorBasis {
  const { rules = 0, structure = 0, limits = 0 } = state.partRevisions;
  const pricing = pricingOn(records, regime.date);
  return {
    riskFile: pricing.file?.id ?? null,
    rates: spellRates(pricing),
    defaultParticipant: records.settings.defaultParticipant,
    inputs: records.state.inputs,
    closes: records.state.closes,
    rules,
    structure,
    thresholds: limits,
    date: regime.date,
    night: isNight(regime.rulebook, now),
  };
}

export function changedParts(followed: MonitorBasis | null, basis: MonitorBasis): Part[] {
  return (Object.keys(CAUSES) as Part[]).filter((part) => followed?.[part] !== basis[part]);
}

export function repricesAll(changed: readonly Part[]): boolean {
  return changed.some((part) => PRICING_PARTS.includes(part));
}

/** The accounts whose kept margin is out of date, where prices have not changed. */
export async function outdatedAccounts(
  sql: Sql,
  { records }: Moment,
  changed: readonly Part[],
  marked: readonly string[],
): Promise<string[]> {
  const recleared = changed.includes('structure') ? await readRecleared(sql, records.settings.defaultParticipant) : [];
  return [...new Set([...marked, ...recleared])];
}

export interface PassOptions {
  /** Trust none of the kept margins. */
  readonly afresh?: boolean;
  readonly routine?: boolean;
  /** What the job found beforehand, for its result. */
  readonly findings?: object;
}

/**
 * One pass of the monitor: margins, the T+1 sessions since the last pass, cases, then statuses. It takes up whatever
 * has changed, however much that is, and clears only the marks that it saw. So bursts coalesce, and the last change is
 * never lost.
 */
export function monitorCapital(
  app: App,
  job: JobRun,
  { afresh = false, routine = false, findings }: PassOptions = {},
): Promise<object> {
  return app.db.transaction(async (tx) => {
    const last = await lockMonitor(tx);
    const started = performance.now();
    const found = await readMoment(app, async (snapshot, moment) => {
      if (!moment.records.state.since) return null;
      const basis = basisOf(moment);
      const changed = changedParts(last.basis, basis);
      const type = changed[0] ? CAUSES[changed[0]] : afresh ? 'REEVALUATION' : 'POSITIONS';
      const cause = { type, reference: null, by: job.actor.name };
      const pass = { app, snapshot, tx, moment };
      const accounts = await followPositions(pass, afresh ? PRICING_PARTS : changed);
      const news = await readLedgerNews(snapshot);
      await moveLedgerCursor(tx, news, last.basis !== null && changed.includes('date'));
      if (news.instant && reachesClose(moment, news.instant)) await addCloseMark(tx, news.instant);
      const excesses = await retraceNights(pass, news, last.passedAt, cause);
      return { moment, basis, changed, cause, accounts, excesses };
    });
    if (!found) return job.finish(tx, { accounts: 0, events: 0 });

    const { moment, basis, changed, cause, accounts, excesses } = found;
    const reviews = changed.length > 0 || (await hasDueAlarm(tx, reviewedUpTo(moment)));
    const events = [
      ...(await raiseExcesses(tx, excesses)),
      ...(reviews ? await reviewCases(tx, moment, cause) : []),
      ...(await judgeParticipants(tx, moment, cause)),
    ];
    const restMs =
      changed.length > 0 || afresh ? 0 : Math.min((performance.now() - started) * REST_PER_WORK, MAX_REST_MS);
    await savePass(tx, { basis, at: moment.now, restMs, routineJob: routine ? job.id : null });
    const result = await job.finish(tx, { ...findings, accounts, events: events.length });
    await publishEvents(tx, app.wakeups, events);
    return result;
  });
}

async function followPositions({ app, snapshot, tx, moment }: Pass, changed: readonly Part[]): Promise<number> {
  const clearing = await clearingOf(app, snapshot, moment);
  const marks = await readMarks(snapshot);
  await clearMarks(tx, marks);
  if (repricesAll(changed)) return marginEverything({ snapshot, tx, clearing });
  return marginAccounts({ snapshot, tx, clearing }, await outdatedAccounts(snapshot, moment, changed, marks.accounts));
}
