import type { Decimal } from '../decimal';
import type { ContractKind, SeriesKey } from '../series';
import type { IsoDate } from '../time';
import type { CorporateEvent } from './events';
import { rootName, type Root } from './roots';

export type ActionState = 'ANNOUNCED' | 'WITHDRAWN' | 'NOT_ADJUSTED' | 'AWAITING_RATIO' | 'APPLIED';

export const UNFINISHED: readonly ActionState[] = ['ANNOUNCED', 'AWAITING_RATIO'];

/** The temporary root that the exchange has chosen for one root's contracts. */
export interface RootChange {
  readonly kind: ContractKind;
  readonly from: string;
  readonly to: string;
}

export interface CorporateAction {
  readonly id: string;
  readonly stockCode: string;
  readonly exDate: IsoDate;
  readonly event: CorporateEvent;
  readonly roots: readonly RootChange[];
  /** Each future's last before the ex-date, under the name that it then had. */
  readonly settlementPrices: Readonly<Record<SeriesKey, string>>;
  readonly state: ActionState;
  readonly adjusted: boolean;
  readonly ratio: Decimal | null;
  readonly floor: Decimal | null;
  /** When the strikes change, for a spin-off whose ratio comes after its ex-date. */
  readonly ratioDate: IsoDate | null;
  /** Why a step that is due could not be taken. */
  readonly problem: string | null;
  /** The roots that it did not move, and in which something from before the ex-date has since come to light. */
  readonly missingRoots: readonly Root[];
  /** Rises with each change, so that a mended action gets a new job. */
  readonly revision: number;
}

/** What an action does at the start of one date. */
export interface Step {
  readonly date: IsoDate;
  readonly roots: readonly RootChange[];
  readonly ratio: Decimal | null;
  readonly leavesState: ActionState;
}

export function hasChange({ roots }: CorporateAction, { kind, from, to }: RootChange): boolean {
  return roots.some((root) => root.kind === kind && root.from === from && root.to === to);
}

/** What keeps an action's stock in doubt, and how to mend it. */
export function problemOf({ problem, missingRoots }: CorporateAction): string | null {
  if (problem !== null || missingRoots.length === 0) return problem;
  const names = missingRoots.map(({ kind, root }) => rootName(kind, root)).join(' and ');
  return `It did not move ${names}, in which the book has entries from before the ex-date. Give the temporary root with corporateActionComplete.`;
}

/** The steps that an action has taken, as they would be for more roots. */
export function stepsTaken(action: CorporateAction, roots: readonly RootChange[]): Step[] {
  const all = stepsAhead({ ...action, roots, state: 'ANNOUNCED' });
  return all.slice(0, all.length - stepsAhead(action).length);
}

/** The steps still to come, as far as they are known. */
export function stepsAhead({ state, adjusted, exDate, roots, ratio, ratioDate }: CorporateAction): Step[] {
  const inPlace = roots.map(({ kind, to }) => ({ kind, from: to, to }));
  const restrike: Step[] =
    ratio && ratioDate ? [{ date: ratioDate, roots: inPlace, ratio, leavesState: 'APPLIED' }] : [];
  if (state === 'AWAITING_RATIO') return restrike;
  if (state !== 'ANNOUNCED') return [];
  if (ratio === null || ratioDate)
    return [{ date: exDate, roots, ratio: null, leavesState: 'AWAITING_RATIO' }, ...restrike];
  return [{ date: exDate, roots: adjusted ? roots : [], ratio, leavesState: adjusted ? 'APPLIED' : 'NOT_ADJUSTED' }];
}
