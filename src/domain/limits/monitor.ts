import type { Cause } from '../events';
import type { Fixed } from '../fixed';
import { entryOf } from '../maps';
import { lineInWords } from '../wording';
import { eventTypeOf, isNewPeak, type StatusEventType } from './breaches';
import type { Line } from './lines';
import { overrideTurn, tellingCause } from './overrides';
import type { LimitSchedule } from './schedule';
import type { SheetEntry } from './sheet';
import { leastOf, Tally } from './tally';
import { exposureOf, isFullyReportable, usagesOf, type LimitStatus, type Usage } from './usage';

export interface OpenBreach {
  readonly id: string;
  readonly peak: Fixed;
}

/** A usage as it is kept between changes, with the episode that is open on it. */
export interface KeptUsage extends Usage {
  readonly breach: OpenBreach | null;
}

/** One party's line as it is kept: a tally, and how that stood against each limit when last judged. */
export interface KeptLine extends SheetEntry {
  tally: Tally;
  usages: readonly KeptUsage[];
}

export interface StatusChange extends Pick<Usage, 'party' | 'line' | 'basis' | 'limit' | 'status'> {
  readonly type: StatusEventType;
  readonly previousStatus: LimitStatus;
  readonly exposure: Fixed | null;
  readonly breachId: string | null;
  readonly cause: Cause;
  readonly message: string | null;
}

const STANDINGS: Record<LimitStatus, string> = {
  BREACH: 'over its limit on',
  UNKNOWN: 'of unknown status on',
  AT_LIMIT: 'at its limit on',
  WARNING: 'near its limit on',
  WITHIN: 'within its limit on',
};

/** Follows lines through a run of changes, and collects the changes of status and the breach episodes. */
export class Monitor<Given extends KeptUsage = KeptUsage> {
  /** In the order that they happened. */
  readonly changes: StatusChange[] = [];
  /** The episodes that opened or reached a new peak, with that peak. */
  readonly peaks = new Map<string, Fixed>();
  /** The lines that the 60% rule caught at any point in the run. */
  readonly fullyReportable = new Set<KeptLine>();
  /** Each line that changed, with the usages that were given for it. */
  readonly changed = new Map<KeptLine, readonly Given[]>();
  private readonly lines = new Map<string, Map<string, KeptLine>>();

  constructor(
    private readonly schedule: LimitSchedule,
    kept: Iterable<Given>,
    private readonly newBreachId: () => string,
    /** The schedule that the kept usages were judged under, if it was another. */
    private readonly earlierSchedule: LimitSchedule = schedule,
  ) {
    for (const usage of kept) {
      const line = this.lineOf(usage.party, usage.line);
      line.tally = usage.tally;
      line.usages = [...line.usages, usage];
    }
  }

  lineOf(party: string, line: Line): KeptLine {
    const lines = entryOf(this.lines, party, () => new Map<string, KeptLine>());
    return entryOf(lines, line.key, () => ({ party, line, tally: new Tally(), usages: [] }));
  }

  *[Symbol.iterator](): Generator<KeptLine> {
    for (const lines of this.lines.values()) yield* lines.values();
  }

  /** Alters a line's tally, and judges the result. */
  update(kept: KeptLine, cause: Cause, alter: (tally: Tally) => Tally): void {
    if (!this.changed.has(kept)) {
      this.changed.set(kept, kept.usages as readonly Given[]);
      this.noteFullyReportable(kept, this.earlierSchedule);
    }
    kept.tally = alter(kept.tally);
    this.noteFullyReportable(kept, this.schedule);

    const usages = usagesOf(kept, this.schedule).map((usage) => this.follow(usage, kept, cause));
    for (const lifted of kept.usages) {
      if (usages.some(({ basis }) => basis === lifted.basis)) continue;
      this.follow({ ...lifted, tally: kept.tally, limit: null, status: 'WITHIN' }, kept, cause);
    }
    kept.usages = kept.tally.isEmpty && usages.every(({ status }) => status === 'WITHIN') ? [] : usages;
  }

  /** Judges a line again, if its limits are no longer those that it was judged under. */
  rejudge(kept: KeptLine, cause: Cause): void {
    const usages = usagesOf(kept, this.schedule);
    const isKept = ({ basis, limit, status }: Usage): boolean =>
      kept.usages.some((old) => old.basis === basis && old.limit === limit && old.status === status);
    if (usages.length !== kept.usages.length || !usages.every(isKept)) this.update(kept, cause, (tally) => tally);
  }

  private noteFullyReportable(kept: KeptLine, schedule: LimitSchedule): void {
    if (isFullyReportable(kept, schedule)) this.fullyReportable.add(kept);
  }

  private reasonFor(usage: Usage, cause: Cause): Pick<StatusChange, 'cause' | 'message'> {
    const { schedule, earlierSchedule } = this;
    const turn = schedule !== earlierSchedule && overrideTurn(earlierSchedule.limitOf(usage), schedule.limitOf(usage));
    if (!turn) return { cause, message: null };
    return {
      cause: tellingCause(cause, turn),
      message: `${usage.party} is now ${STANDINGS[usage.status]} ${lineInWords(usage.line)}, as ${turn.description}.`,
    };
  }

  /** A line that has not been seen before starts from WITHIN. */
  private follow(usage: Usage, kept: KeptLine, cause: Cause): KeptUsage {
    const { party, line, basis, tally, limit, status } = usage;
    const previous = kept.usages.find((old) => old.basis === basis);
    const previousStatus = previous?.status ?? 'WITHIN';
    const type = eventTypeOf(status, Boolean(previous?.breach));
    let breach = previous?.breach ?? null;

    if (status === 'BREACH') {
      const exposure = leastOf(tally.range);
      if (!breach || isNewPeak(exposure, breach.peak)) {
        breach = { id: breach?.id ?? this.newBreachId(), peak: exposure };
        this.peaks.set(breach.id, exposure);
      }
    }
    if (status !== previousStatus) {
      const [exposure, breachId] = [exposureOf(usage), breach?.id ?? null];
      const reason = this.reasonFor(usage, cause);
      this.changes.push({ type, party, line, basis, limit, status, previousStatus, exposure, breachId, ...reason });
    }
    return { party, line, basis, tally, limit, status, breach: type === 'BREACH_CLOSED' ? null : breach };
  }
}
