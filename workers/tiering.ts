import type { Processor } from '../src/services/jobs/processor';
import { TIER_REVIEW, type TierReviewParameters } from '../src/services/tiering/jobs';
import { dueReview, runReview } from '../src/services/tiering/review';

const reviewProcessor: Processor<TierReviewParameters> = { type: TIER_REVIEW, run: runReview, due: dueReview };

export const tieringProcessors: readonly Processor[] = [reviewProcessor];
