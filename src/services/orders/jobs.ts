import { NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

export const RESERVATION_SWEEP: JobType = {
  kind: 'RESERVATION_SWEEP',
  description:
    'Puts expired reservations away and indexes the rest afresh. It keeps checks fast, and changes no verdict.',
  lane: 'urgent',
  access: WHOLE_BOOK_OPERATOR,
  parameters: NO_PARAMETERS,
};
