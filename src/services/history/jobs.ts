import { z } from 'zod';
import { dateParameter, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const parameters = z.strictObject({
  from: dateParameter.describe('The first date.'),
  to: dateParameter.optional().describe('The last date. By default, today.'),
  family: z.string().optional().describe('Only this family.'),
  includeUnknown: z.boolean().optional().describe('List days that cannot be called clear too. By default, true.'),
  underCurrentStructure: z.boolean().optional().describe("Count the whole past under today's structure."),
});
export type BreachHistoryParameters = z.infer<typeof parameters>;

export const BREACH_HISTORY: JobType<BreachHistoryParameters> = {
  kind: 'BREACH_HISTORY',
  description: 'Replays a past period for every party, and lists each spell of days in breach. It changes nothing.',
  lane: 'history',
  access: WHOLE_BOOK_OPERATOR,
  parameters,
};
