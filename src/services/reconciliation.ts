import type { Cause } from '../domain/events';
import { businessDateOf, instantAt } from '../domain/time';
import { readAccountCodes } from '../store/ledger';
import type { Desk } from './book/desk';
import type { DueJob } from './jobs/processor';
import { partOf, type Progress } from './jobs/run';
import { reevaluate, type Reevaluation } from './limits/reevaluation';
import { restatePositions, type PositionDifference } from './positions/restating';
import type { Sample } from './sample';

export interface Reconciliation extends Reevaluation {
  readonly positionDrift: Sample<PositionDifference>;
}

/** Checks the positions against the ledger and the exposures against the positions, and mends what differs. */
export async function repairBook(desk: Desk, cause: Cause, progress?: Progress): Promise<Reconciliation> {
  const accounts = await readAccountCodes(desk.tx);
  const positionDrift = await restatePositions(desk, { accounts, progress: partOf(progress, 0, 0.6) });
  return { ...(await reevaluate(desk, cause, partOf(progress, 0.6, 1))), positionDrift };
}

/** It has the book to itself, so it runs daily while every market is shut, and a missed one is not made up for. */
export function dueReconciliation(now: Date): DueJob[] {
  const date = businessDateOf(now);
  return now >= instantAt(date, '04:00') && now < instantAt(date, '08:00') ? [{ onceKey: date }] : [];
}
