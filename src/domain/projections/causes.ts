import { overrideTurn } from '../limits/overrides';
import { reachOf, Tally } from '../limits/tally';
import type { Usage } from '../limits/usage';
import { grouped } from '../wording';
import type { Turn } from './horizon';

export type ProjectedCauseType =
  | 'ALREADY_OVER'
  | 'EXPIRY'
  | 'EXERCISE'
  | 'APPROVAL_END'
  | 'INTERNAL_LIMIT'
  | 'NEW_LIMIT'
  | 'SPOT_MONTH'
  | 'NEW_DELTA'
  | 'NEW_RULE';

export interface ProjectedCause {
  readonly cause: ProjectedCauseType;
  /** It completes "…, as". */
  readonly reason: string;
}

/** The turn that takes a line over its limit, with the line's tally before it and what it adds. */
interface Onset {
  readonly turn: Turn;
  readonly earlier: Tally;
  readonly held?: Tally;
  readonly exercised?: Tally;
}

/** Where several things happen at one turn, the cause is the first that would be enough alone. */
export function causeOf(usage: Usage, onset: Onset | null): ProjectedCause {
  if (!onset) return { cause: 'ALREADY_OVER', reason: 'the positions stand now' };
  const { turn, earlier, held, exercised } = onset;
  const { before, after } = turn;
  const limit = usage.limit ?? 0n;
  const isOver = (tally: Tally): boolean => reachOf(tally.range) > limit;

  const old = before.schedule.limitOf(usage);
  if (old?.value !== limit && (isOver(earlier) || (!held && !exercised))) {
    const change = overrideTurn(old, after.schedule.limitOf(usage));
    if (!change) return { cause: 'NEW_LIMIT', reason: `a limit of ${grouped(limit)} comes into force` };
    return { cause: usage.basis === 'INTERNAL' ? 'INTERNAL_LIMIT' : 'APPROVAL_END', reason: change.description };
  }
  if (exercised && !(held && isOver(Tally.sum(earlier, held)))) {
    return { cause: 'EXERCISE', reason: 'options on futures become futures' };
  }
  if (before.regime.date === after.regime.date) {
    return { cause: 'EXPIRY', reason: 'positions that offset the rest expire' };
  }
  if (usage.line.kind === 'SPOT_MONTH_DELTA' && held?.positions) {
    return { cause: 'SPOT_MONTH', reason: 'contracts enter their spot-month window' };
  }
  return before.regime.deltas === after.regime.deltas
    ? { cause: 'NEW_RULE', reason: 'a rule that counts the positions otherwise comes into force' }
    : { cause: 'NEW_DELTA', reason: 'deltas that are dated ahead come into force' };
}
