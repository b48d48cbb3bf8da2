import { magnitude, type Fixed } from '../fixed';
import { compareText } from '../text';
import type { LimitBasis, Line } from './lines';
import type { Limit, LimitSchedule } from './schedule';
import type { SheetEntry } from './sheet';
import { leastOf, reachOf, type Tally } from './tally';

/** Worst first. */
export const LIMIT_STATUSES = ['BREACH', 'UNKNOWN', 'AT_LIMIT', 'WARNING', 'WITHIN'] as const;
export type LimitStatus = (typeof LIMIT_STATUSES)[number];

/** One party's exposure on one line, set against one limit. */
export interface Usage {
  readonly party: string;
  readonly line: Line;
  readonly basis: LimitBasis;
  readonly tally: Tally;
  readonly limit: Fixed | null;
  readonly status: LimitStatus;
}

/** A limit is breached above it. With a delta missing, it is breached only if the whole range is above it. */
export function statusOf(tally: Tally, { value, warningFrom, doubt, mayHidePositions }: Limit): LimitStatus {
  if (tally.positions === 0) return mayHidePositions ? 'UNKNOWN' : 'WITHIN';
  if (value === null || warningFrom === null) return 'UNKNOWN';
  const size = magnitude(leastOf(tally.range));
  if (size > value) return 'BREACH';
  if (tally.unpriced || doubt) return 'UNKNOWN';
  if (size === value) return 'AT_LIMIT';
  return size >= warningFrom ? 'WARNING' : 'WITHIN';
}

export function usagesOf({ party, line, tally }: SheetEntry, schedule: LimitSchedule): Usage[] {
  return schedule
    .limitsOn(party, line)
    .map((limit) => ({ party, line, basis: limit.basis, tally, limit: limit.value, status: statusOf(tally, limit) }));
}

/** Identifies one party's usage of one limit in a map. */
export function usageKey({ party, line, basis }: Pick<Usage, 'party' | 'line' | 'basis'>): string {
  return `${line.key} ${basis} ${party}`;
}

/** Null when an input is missing. */
export function exposureOf({ line, tally }: Pick<Usage, 'line' | 'tally'>): Fixed | null {
  if (tally.positions === 0) return 0n;
  return tally.unpriced || line.kind === 'UNCLASSIFIED' ? null : tally.known;
}

export function headroomOf(usage: Usage): Fixed | null {
  const exposure = exposureOf(usage);
  return exposure === null || usage.limit === null ? null : usage.limit - magnitude(exposure);
}

/** The share of the limit that may be in use, in millionths. It is for ordering and bars, and decides no status. */
export function utilisationOf({ tally, limit }: Pick<Usage, 'tally' | 'limit'>): number {
  if (limit === null) return 0;
  const reach = reachOf(tally.range);
  if (limit === 0n) return reach === 0n ? 1_000_000 : Number.MAX_SAFE_INTEGER;
  return Math.min(Number((reach * 1_000_000n) / limit), Number.MAX_SAFE_INTEGER);
}

export function worstFirst(a: Usage, b: Usage): number {
  return (
    LIMIT_STATUSES.indexOf(a.status) - LIMIT_STATUSES.indexOf(b.status) ||
    utilisationOf(b) - utilisationOf(a) ||
    compareText(a.party, b.party) ||
    compareText(a.line.key, b.line.key)
  );
}

/** Whether the 60% rule catches the line. With a delta missing, it does if the range can pass the level. */
export function isFullyReportable({ line, tally }: SheetEntry, schedule: LimitSchedule): boolean {
  const level = schedule.fullReportingLevel(line);
  return level !== null && reachOf(tally.range) > level;
}
