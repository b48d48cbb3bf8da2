import { NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

export const MARKET_TRADE_SWEEP: JobType = {
  kind: 'MARKET_TRADE_SWEEP',
  description: 'Deletes the market trades of each day for which none has been posted in 30 days.',
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters: NO_PARAMETERS,
};
