import { randomUUID } from 'node:crypto';
import type { Cause } from '../../domain/events';
import { formatFixed } from '../../domain/fixed';
import { Monitor, type StatusChange } from '../../domain/limits/monitor';
import type { LimitSchedule } from '../../domain/limits/schedule';
import type { ExposureSheet, SheetEntry } from '../../domain/limits/sheet';
import { saveBreaches } from '../../store/breaches';
import type { NewEvent } from '../../store/events';
import { addFullReportingDays } from '../../store/full-reporting';
import { chunksOf, overlapped } from '../../store/sql';
import { findUsages, numericOf, readUsages, saveUsages, type StoredUsage } from '../../store/usages';
import type { Desk } from '../book/desk';

export const PARTIES_AT_A_TIME = 250;

export function monitorOf({ reference }: Desk, kept: StoredUsage[], earlier?: LimitSchedule): Monitor<StoredUsage> {
  return new Monitor(reference.schedule, kept, randomUUID, earlier);
}

interface PostingOptions {
  /** Parties whose limits may have changed, though their exposures have not. */
  readonly alsoJudge?: readonly string[];
  readonly earlier?: LimitSchedule;
}

/**
 * Adds a sheet of changes to the kept exposures. Each line moves once, so it raises at most one event a limit. In a
 * class that awaits an adjustment, a line on the sheet is judged even if it does not move.
 */
export async function postSheet(
  desk: Desk,
  sheet: ExposureSheet,
  cause: Cause,
  options: PostingOptions = {},
): Promise<void> {
  const { alsoJudge = [], earlier } = options;
  const counts = ({ line, tally }: SheetEntry): boolean =>
    !tally.isEmpty || desk.reference.schedule.pendingAdjustment(line.family) !== undefined;
  const entriesOf = (parties: string[]): SheetEntry[] =>
    parties.flatMap((party) => sheet.entriesOf(party)).filter(counts);
  // Beside other writers, only the families that are locked may be read and judged.
  const read = (parties: string[]): Promise<StoredUsage[]> =>
    desk.isExclusive
      ? readUsages(desk.tx, { parties })
      : findUsages(desk.tx, [
          ...new Map(
            entriesOf(parties).map(({ party, line: { family } }) => [`${family} ${party}`, { party, family }]),
          ).values(),
        ]);
  const all = [...new Set([...sheet.parties, ...alsoJudge])].sort();
  await overlapped(chunksOf(all, PARTIES_AT_A_TIME), read, (kept, parties) => {
    const monitor = monitorOf(desk, kept, earlier);
    for (const { party, line, tally } of entriesOf(parties))
      monitor.update(monitor.lineOf(party, line), cause, (old) => old.add(tally));
    if (earlier) for (const line of monitor) monitor.rejudge(line, cause);
    return saveMonitor(desk, monitor);
  });
}

/** Stores all that a monitor has seen, and hands its events to the desk. */
export async function saveMonitor({ tx, reference, now, events }: Desk, monitor: Monitor<StoredUsage>): Promise<void> {
  const raised = monitor.changes.map((change) => eventOf(change, now));
  for (const event of raised) events.push(event);
  const peaks = new Map([...monitor.peaks].map(([id, peak]) => [id, formatFixed(peak)]));

  const { rulebook } = reference.regime;
  const fullyReportable = [...monitor.fullyReportable].map(({ party, line: { family } }) => ({
    party,
    family,
    tradingDay: rulebook.sessions.tradingDayOf(now, rulebook.sessionOf(family)),
  }));

  await Promise.all([
    saveUsages(tx, monitor.changed),
    saveBreaches(tx, raised, peaks, now),
    addFullReportingDays(tx, fullyReportable),
  ]);
}

function eventOf({ line, exposure, limit, ...change }: StatusChange, at: Date): NewEvent {
  const { family, kind, bucket } = line;
  return {
    at,
    family,
    kind,
    bucket: bucket || null,
    exposure: numericOf(exposure),
    limit: numericOf(limit),
    ...change,
  };
}
