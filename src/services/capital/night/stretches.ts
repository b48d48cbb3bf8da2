import { nightOf } from '../../../domain/capital/timing';
import type { Cause, CauseType } from '../../../domain/events';
import { addDays, businessDateOf, type IsoDate } from '../../../domain/time';
import { readSnapshotInstants } from '../../../store/capital/night';
import type { Sql } from '../../../store/sql';
import type { CapitalRecords, Moment } from '../records';

/** A part of one T+1 session in which nothing changes but by fills. */
export interface Stretch {
  readonly date: IsoDate;
  readonly start: Date;
  /** The first instant after it. Null if it is still running. */
  readonly end: Date | null;
  readonly endsSession: boolean;
  /** What began it. */
  readonly cause: Cause;
  /** A figure or file that came during the session counts from then. One that came afterwards counts throughout. */
  readonly records: CapitalRecords;
  /** A position snapshot has replaced some of what was held in it. */
  readonly isOverwritten: boolean;
}

export interface Ground {
  /** The sessions have been followed up to here. */
  readonly lastPass: Date;
  /** From here on they must be followed again, if at all. */
  readonly again: Date | null;
  readonly cause: Cause;
}

type Cut = readonly [time: number, cause: Cause];

/** Oldest first. It is empty unless a session has begun, or something has happened in one. */
export async function stretchesOf(sql: Sql, moment: Moment, { lastPass, again, cause }: Ground): Promise<Stretch[]> {
  const { reference, records, now } = moment;
  const from = again && again < lastPass ? again : lastPass;
  const nights = [...datesBetween(businessDateOf(from), businessDateOf(now))].flatMap((date) => {
    const night = nightOf(reference.regime.rulebook, date);
    return night && night.end > from && night.start <= now ? [{ date, ...night }] : [];
  });
  if (nights.length === 0) return [];

  const snapshots = await snapshotsFrom(sql, moment, from);
  const cutsAt = (type: CauseType, times: readonly number[]): Cut[] =>
    times.filter((time) => time >= +from && time <= +now).map((time) => [time, { ...cause, type }]);
  const timesOf = (rows: readonly { recordedAt: Date }[]): number[] => rows.map(({ recordedAt }) => +recordedAt);
  const cuts = new Map<number, Cause>([
    ...(again ? [[+again, cause] as const] : []),
    // A snapshot holds the fills of its own instant.
    ...cutsAt(
      'SNAPSHOT',
      snapshots.map((time) => time + 1),
    ),
    ...cutsAt('CAPITAL', timesOf(records.entries)),
    ...cutsAt('RISK_PARAMETERS', timesOf(records.riskFiles)),
    ...cutsAt(
      'SESSION',
      nights.map(({ start }) => +start),
    ),
  ]);

  return nights.flatMap((night) =>
    [...cuts]
      .filter(([time]) => time >= +night.start && time < +night.end)
      .sort(([a], [b]) => a - b)
      .map(([time, began], index, all): Stretch => {
        const next = all[index + 1]?.[0];
        const end = next ? new Date(next) : night.end <= now ? night.end : null;
        return {
          date: night.date,
          start: new Date(time),
          end,
          endsSession: end === night.end,
          cause: began,
          records: end ? records.without(({ recordedAt }) => +recordedAt > time && recordedAt < night.end) : records,
          isOverwritten: snapshots.some((at) => at >= time),
        };
      }),
  );
}

function* datesBetween(first: IsoDate, last: IsoDate): Generator<IsoDate> {
  for (let date = first; date <= last; date = addDays(date, 1)) yield date;
}

async function snapshotsFrom(sql: Sql, { reference }: Moment, from: Date): Promise<number[]> {
  for (const latest of reference.snapshotTimes.values()) {
    if (latest >= from.getTime()) return (await readSnapshotInstants(sql, from)).map(Number);
  }
  return [];
}
