import { TierPreviewResolver } from './preview';
import { TierReviewResolver } from './reviews';

export const tieringResolvers = [TierPreviewResolver, TierReviewResolver] as const;
