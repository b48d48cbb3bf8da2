import { NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

export const APPROVAL_NOTICE: JobType = {
  kind: 'APPROVAL_NOTICE',
  description: 'Raises APPROVAL_ENDING, once, for each approval that is near its end.',
  lane: 'urgent',
  access: WHOLE_BOOK_OPERATOR,
  parameters: NO_PARAMETERS,
};
