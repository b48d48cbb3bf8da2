import { instantOf, replay, type Execution, type Ledger } from '../fills';
import type { Counting } from '../limits/sheet';
import { groupBy } from '../maps';
import { isFlat, type Position } from '../positions';
import type { Regime } from '../regime';
import type { Rulebook } from '../rules/rulebook';
import { rootOfKey, type SeriesKey } from '../series';
import { startOfBusinessDate } from '../time';
import type { CorporateAction } from './action';
import type { Lineage } from './lineage';
import { rootName, standardClassOf, type Root } from './roots';

/**
 * A root of its stock that an action did not move, as nothing was known to be held in it. That is harmless until the
 * ledger shows a holding in it on the eve of the ex-date, which is then left behind under a name that is no longer its.
 */
export interface Omission extends Root {
  readonly action: Pick<CorporateAction, 'id' | 'stockCode' | 'exDate'>;
  /** The last instant before the ex-date. */
  readonly eve: Date;
  /** The moves until then. */
  readonly lineage: Lineage;
  /** This root, and those whose series had come into it. */
  readonly sources: readonly string[];
}

/** `actions` are those that have moved something. */
export function omissionsOf(actions: readonly CorporateAction[], whole: Lineage, rulebook: Rulebook): Omission[] {
  const classesOf = groupBy(rulebook.classes, ({ stockCode }) => stockCode);
  return actions.flatMap((action) => {
    const { stockCode, exDate, roots } = action;
    const eve = new Date(startOfBusinessDate(exDate).getTime() - 1);
    const lineage = whole.until(eve);
    const listed = new Set(roots.flatMap(({ kind, from, to }) => [rootName(kind, from), rootName(kind, to)]));
    const omitted = new Map<string, Omission>();
    for (const { kind, code: root, effectiveFrom } of classesOf.get(stockCode) ?? []) {
      const name = rootName(kind, root);
      const isMadeLater = effectiveFrom > exDate && whole.moves.some((move) => move.kind === kind && move.to === root);
      if (listed.has(name) || isMadeLater) continue;
      if (standardClassOf(rulebook, kind, root, exDate)?.stockCode !== stockCode) continue;
      omitted.set(name, { action, kind, root, eve, lineage, sources: [root, ...lineage.rootsBehind([root])] });
    }
    return [...omitted.values()];
  });
}

/** Whether the action should have moved the series that had this name at `since`. */
export function missed(omission: Omission, name: SeriesKey, since: Date, regime: Regime): boolean {
  const { action, kind, root, eve, lineage, sources } = omission;
  if (since > eve || !sources.includes(rootOfKey(name))) return false;
  const { series, expiry } = regime.profile(lineage.current(name, since));
  return series.kind === kind && series.root === root && (!expiry || expiry.date >= action.exDate);
}

/** The omissions in which a ledger holds something on the eve of the ex-date. */
export function leftBehind(
  omissions: readonly Omission[],
  ledger: Ledger,
  { regime, structure }: Counting,
): Omission[] {
  const only = (counts: (entry: Position | Execution) => boolean, { opening, executions }: Ledger): Ledger => ({
    ...ledger,
    opening: opening.filter(counts),
    executions: executions.filter(counts),
  });
  if (omissions.length === 0) return [];
  const roots = new Set(omissions.flatMap(({ sources }) => sources));
  const relevant = only(({ series }) => roots.has(rootOfKey(series)), ledger);
  return omissions.filter((omission) => {
    const part = only((entry) => missed(omission, entry.series, instantOf(entry, ledger), regime), relevant);
    return ![...replay({ ...part, lineage: omission.lineage }, structure).values()].every(isFlat);
  });
}
