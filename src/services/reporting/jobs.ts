import { z } from 'zod';
import { dateParameter, NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const parameters = z.strictObject({
  date: dateParameter.optional().describe('The trading day. By default, the last that has ended.'),
});
export type DayCloseParameters = z.infer<typeof parameters>;

export const DAY_CLOSE: JobType<DayCloseParameters> = {
  kind: 'DAY_CLOSE',
  description: "Makes a trading day's large open position reports, or amends those that no longer hold.",
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters,
};

export const REPORT_DEADLINES: JobType = {
  kind: 'REPORT_DEADLINES',
  description: 'Raises an event for each unfiled report that nears its deadline, or has passed it.',
  lane: 'urgent',
  access: WHOLE_BOOK_OPERATOR,
  parameters: NO_PARAMETERS,
};

export const reportingJobTypes: readonly JobType[] = [DAY_CLOSE, REPORT_DEADLINES];
