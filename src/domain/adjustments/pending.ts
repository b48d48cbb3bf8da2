import { classFamily } from '../classes';
import type { Rulebook } from '../rules/rulebook';
import type { IsoDate } from '../time';
import type { CorporateAction } from './action';

/**
 * A class whose series the exchange may have renamed while the book has not. A trade can then net against another
 * series of its name, so no figure of the class can be called clear.
 */
export interface PendingAdjustment {
  readonly family: string;
  readonly from: IsoDate;
  /** For any key to read, so it tells nothing of what is held. */
  readonly message: string;
}

export function pendingAdjustments(actions: readonly CorporateAction[], rulebook: Rulebook): PendingAdjustment[] {
  return actions.flatMap((action) => [...stepsNotTaken(action, rulebook), ...rootsNotMoved(action, rulebook)]);
}

const nameOf = ({ stockCode, exDate }: CorporateAction): string =>
  `corporate action of stock ${stockCode} on ${exDate}`;

function rootsNotMoved(action: CorporateAction, rulebook: Rulebook): PendingAdjustment[] {
  return action.missingRoots.map((root) => ({
    family: rulebook.productOf(root, action.exDate).family,
    from: action.exDate,
    message: `The ${nameOf(action)} lacks a temporary root of this class. Give it.`,
  }));
}

function stepsNotTaken(action: CorporateAction, rulebook: Rulebook): PendingAdjustment[] {
  const { stockCode, exDate, roots, state, ratio, ratioDate, problem } = action;
  const name = nameOf(action);
  const moved = roots.map(({ kind, from }) => ({
    kind,
    family: rulebook.productOf({ root: from, kind }, exDate).family,
  }));
  if (problem !== null) {
    const ofStock = rulebook.classes.filter((terms) => terms.stockCode === stockCode && !terms.adjustedFrom);
    const families = new Set([...ofStock.map(classFamily), ...moved.map(({ family }) => family)]);
    const from = state === 'ANNOUNCED' ? exDate : (ratioDate ?? exDate);
    return [...families].map((family) => ({ family, from, message: `The ${name} could not be applied. Mend it.` }));
  }
  if (state !== 'AWAITING_RATIO' || ratio) return [];
  // Futures keep their names, and strikes cannot change before the ex-date has traded.
  const from = ratioDate ?? rulebook.calendar.provisional.addBusinessDays(exDate, 1);
  const message = `The ${name} has no ratio, so its new strikes are not known. Give the ratio, or the date from which it applies.`;
  return moved.filter(({ kind }) => kind === 'OPTIONS').map(({ family }) => ({ family, from, message }));
}
