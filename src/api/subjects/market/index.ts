import { AuctionResolver } from './auction';
import { MarketFeedResolver } from './feed';
import { ObligationResolver } from './obligations';
import { SecurityResolver } from './securities';
import { SessionResolver } from './sessions';
import { VolatilityResolver } from './volatility';

export const marketResolvers = [
  SessionResolver,
  AuctionResolver,
  VolatilityResolver,
  MarketFeedResolver,
  SecurityResolver,
  ObligationResolver,
] as const;
