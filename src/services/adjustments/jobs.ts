import { z } from 'zod';
import { stepsAhead } from '../../domain/adjustments/action';
import { businessDateOf } from '../../domain/time';
import { readActions } from '../../store/adjustments/actions';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import { WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const parameters = z.strictObject({ action: z.string().optional() });
export type ActionParameters = z.infer<typeof parameters>;

export const CORPORATE_ACTION: JobType<ActionParameters> = {
  kind: 'CORPORATE_ACTION',
  description:
    "Moves positions and reservations to their adjusted series unless that is done, and reports what moved: for the action with this id, or for today's. A dry run may be for an action still to come.",
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters,
};

/** An action that has a problem is tried once a day, and once after each change. */
export async function dueActions({ db, clock }: App): Promise<DueJob[]> {
  const today = businessDateOf(clock.now());
  return (await readActions(db, { unsettled: true }))
    .filter((action) => action.missingRoots.length > 0 || stepsAhead(action).some(({ date }) => date <= today))
    .map(({ id, revision }) => ({ onceKey: `${id} ${revision} ${today}`, parameters: { action: id } }));
}
