import type { IsoDate } from '../time';
import { reachOf } from './tally';
import { LIMIT_STATUSES, utilisationOf, type Usage } from './usage';

/** One usage over one business date, past or to come. */
export interface UsageDay {
  readonly date: IsoDate;
  readonly worst: Usage;
  readonly end: Usage;
}

export function isWorse(usage: Usage, than: Usage): boolean {
  if (usage.status !== than.status) return LIMIT_STATUSES.indexOf(usage.status) < LIMIT_STATUSES.indexOf(than.status);
  return usage.limit === than.limit
    ? reachOf(usage.tally.range) > reachOf(than.tally.range)
    : utilisationOf(usage) > utilisationOf(than);
}

export function worstOf(usages: readonly Usage[]): Usage {
  return usages.reduce((worst, usage) => (isWorse(usage, worst) ? usage : worst));
}
