import { randomUUID } from 'node:crypto';
import type { Cause } from '../../domain/events';
import { formatFixed } from '../../domain/fixed';
import { Monitor, type KeptUsage, type StatusChange } from '../../domain/limits/monitor';
import type { LimitSchedule } from '../../domain/limits/schedule';
import type { ExposureSheet } from '../../domain/limits/sheet';
import { saveBreaches } from '../../store/breaches';
import type { NewEvent } from '../../store/events';
import { addFullReportingDays } from '../../store/full-reporting';
import { chunksOf } from '../../store/sql';
import { deleteUsages, findUsages, numericOf, readUsages, saveUsages } from '../../store/usages';
import type { Desk } from '../book/desk';

export const PARTIES_AT_A_TIME = 2000;

export function monitorOf({ reference }: Desk, kept: Iterable<KeptUsage>, earlier?: LimitSchedule): Monitor {
  return new Monitor(reference.schedule, kept, randomUUID, earlier);
}

interface PostingOptions {
  /** Parties whose limits may have changed, though their exposures have not. */
  readonly alsoJudge?: readonly string[];
  readonly earlier?: LimitSchedule;
}

/** Adds a sheet of changes to the kept exposures. Each line moves once, so it raises at most one event a limit. */
export async function postSheet(
  desk: Desk,
  sheet: ExposureSheet,
  cause: Cause,
  options: PostingOptions = {},
): Promise<void> {
  const { alsoJudge = [], earlier } = options;
  for (const parties of chunksOf([...new Set([...sheet.parties, ...alsoJudge])].sort(), PARTIES_AT_A_TIME)) {
    const entries = parties.flatMap((party) => sheet.entriesOf(party)).filter(({ tally }) => !tally.isEmpty);
    // Beside other writers, only the families that are locked may be read and judged.
    const kept = desk.isExclusive
      ? await readUsages(desk.tx, { parties })
      : await findUsages(desk.tx, [
          ...new Map(entries.map(({ party, line: { family } }) => [`${family} ${party}`, { party, family }])).values(),
        ]);
    const monitor = monitorOf(desk, kept, earlier);
    for (const { party, line, tally } of entries)
      monitor.update(monitor.lineOf(party, line), cause, (old) => old.add(tally));
    if (earlier) for (const line of monitor) monitor.rejudge(line, cause);
    await saveMonitor(desk, monitor);
  }
}

/** Stores all that a monitor has seen, and hands its events to the desk. */
export async function saveMonitor({ tx, reference, now, events }: Desk, monitor: Monitor): Promise<void> {
  const changed = [...monitor.changed];
  await saveUsages(
    tx,
    changed.flatMap(([line]) => line.usages),
  );
  await deleteUsages(
    tx,
    changed.flatMap(([line, before]) => before.filter((old) => !line.usages.some(({ basis }) => basis === old.basis))),
  );

  const raised = monitor.changes.map((change) => eventOf(change, now));
  for (const event of raised) events.push(event);
  await saveBreaches(tx, raised, new Map([...monitor.peaks].map(([id, peak]) => [id, formatFixed(peak)])), now);

  const { rulebook } = reference.regime;
  await addFullReportingDays(
    tx,
    [...monitor.fullyReportable].map(({ party, line: { family } }) => ({
      party,
      family,
      tradingDay: rulebook.sessions.tradingDayOf(now, rulebook.sessionOf(family)),
    })),
  );
}

function eventOf({ line, exposure, limit, ...change }: StatusChange, at: Date): NewEvent {
  const { family, kind, bucket } = line;
  return {
    ...change,
    at,
    family,
    kind,
    bucket: bucket || null,
    exposure: numericOf(exposure),
    limit: numericOf(limit),
  };
}
