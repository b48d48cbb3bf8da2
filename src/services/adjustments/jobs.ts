import { z } from 'zod';
import { stepsAhead, type CorporateAction } from '../../domain/adjustments/action';
import { businessDateOf } from '../../domain/time';
import { hasJobFailed, readActions } from '../../store/adjustments/actions';
import type { Sql } from '../../store/sql';
import type { App } from '../app';
import type { DueJob } from '../jobs/processor';
import { WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const parameters = z.strictObject({ action: z.string().optional() });
export type ActionParameters = z.infer<typeof parameters>;

export const CORPORATE_ACTION: JobType<ActionParameters> = {
  kind: 'CORPORATE_ACTION',
  description:
    'Moves positions and reservations to their adjusted series, for the action with this id or for all that are due. A dry run may be for an action still to come.',
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters,
};

export const adjustmentJobTypes: readonly JobType[] = [CORPORATE_ACTION];

export const UNFINISHED = ['ANNOUNCED', 'AWAITING_RATIO'] as const;

const onceKeyOf = ({ id, state, revision }: CorporateAction): string => `${id} ${state} ${revision}`;

export async function dueActions({ db, clock }: App): Promise<DueJob[]> {
  const today = businessDateOf(clock.now());
  return (await readActions(db, { states: UNFINISHED }))
    .filter((action) => stepsAhead(action).some(({ date }) => date <= today))
    .map((action) => ({ onceKey: onceKeyOf(action), parameters: { action: action.id } }));
}

export function scheduledJobFailed(sql: Sql, action: CorporateAction): Promise<boolean> {
  return hasJobFailed(sql, `${CORPORATE_ACTION.kind} ${onceKeyOf(action)}`);
}
