import type { Cause } from '../events';
import { isWorse, type UsageDay } from '../limits/days';
import type { LimitBasis } from '../limits/lines';
import { overrideTurn, tellingCause } from '../limits/overrides';
import type { LimitSchedule } from '../limits/schedule';
import type { ExposureSheet, SheetEntry } from '../limits/sheet';
import { Tally } from '../limits/tally';
import { usagesOf } from '../limits/usage';
import { entryOf } from '../maps';
import type { IsoDate } from '../time';

/** Something that happened to the book. */
export interface Happening {
  readonly at: Date;
  readonly cause: Cause;
  /** When the service learned of it. */
  readonly knownAt: Date;
}

export interface PastDay extends UsageDay {
  readonly worstAt: Date;
  /** What opened the breach that the day first saw. Null if it saw none, or one from before the chronicle began. */
  readonly opening: Happening | null;
}

/** One party's line against one limit. */
interface Course {
  /** A breach stays open through UNKNOWN. */
  breach: { readonly opening: Happening | null } | null;
  today: Omit<PastDay, 'date'> | null;
}

interface Track extends SheetEntry {
  tally: Tally;
  readonly courses: Map<LimitBasis, Course>;
}

/** Follows exposures through the past, change by change, and keeps each day's worst moment. */
export class Chronicle {
  private readonly tracks = new Map<string, Track>();
  private schedule: LimitSchedule | undefined;

  constructor(private readonly watches: (entry: SheetEntry) => boolean) {}

  /** Replaces every exposure. Each date starts with this; the first has no happening behind it. */
  restate(exposures: ExposureSheet, schedule: LimitSchedule, at: Date, happening: Happening | null): void {
    for (const entry of exposures) if (this.watches(entry)) this.trackOf(entry);
    for (const track of this.tracks.values()) {
      track.tally = exposures.find(track.party, track.line)?.tally ?? new Tally();
      judge(track, schedule, at, happening, this.schedule);
    }
    this.schedule = schedule;
  }

  post(changes: ExposureSheet, schedule: LimitSchedule, happening: Happening): void {
    for (const entry of changes) {
      if (!this.watches(entry)) continue;
      const track = this.trackOf(entry);
      track.tally = Tally.sum(track.tally, entry.tally);
      judge(track, schedule, happening.at, happening);
    }
  }

  endDay(date: IsoDate): PastDay[] {
    const days: PastDay[] = [];
    for (const { courses } of this.tracks.values()) {
      for (const course of courses.values()) {
        if (course.today) days.push({ date, ...course.today });
        course.today = null;
      }
    }
    return days;
  }

  private trackOf({ party, line }: SheetEntry): Track {
    return entryOf(this.tracks, `${line.key} ${party}`, () => ({
      party,
      line,
      tally: new Tally(),
      courses: new Map(),
    }));
  }
}

function judge(track: Track, schedule: LimitSchedule, at: Date, happening: Happening | null, earlier = schedule): void {
  const usages = usagesOf(track, schedule);
  for (const [basis, course] of track.courses) {
    if (!usages.some((usage) => usage.basis === basis)) course.breach = null;
  }
  for (const usage of usages) {
    const course = entryOf(track.courses, usage.basis, (): Course => ({ breach: null, today: null }));
    if (usage.status === 'BREACH')
      course.breach ??= {
        opening: happening && {
          ...happening,
          cause: tellingCause(happening.cause, overrideTurn(earlier.limitOf(usage), schedule.limitOf(usage))),
        },
      };
    else if (usage.status !== 'UNKNOWN') course.breach = null;

    const { today, breach } = course;
    const { worst, worstAt } = !today || isWorse(usage, today.worst) ? { worst: usage, worstAt: at } : today;
    const opening = today?.worst.status === 'BREACH' ? today.opening : (breach?.opening ?? null);
    course.today = { worst, worstAt, end: usage, opening };
  }
}
