import { z } from 'zod';
import { WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const parameters = z.strictObject({
  year: z
    .int()
    .min(2000)
    .max(2999)
    .optional()
    .describe('The year of the turnover. By default, that of the last November.'),
});
export type TierReviewParameters = z.infer<typeof parameters>;

export const TIER_REVIEW: JobType<TierReviewParameters> = {
  kind: 'TIER_REVIEW',
  description: "Works out next April's stock limits from the loaded turnover, and who would be over a lowered one.",
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters,
};
