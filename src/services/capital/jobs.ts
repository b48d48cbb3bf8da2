import { NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

const UPKEEP = { access: WHOLE_BOOK_OPERATOR, parameters: NO_PARAMETERS };

export const CAPITAL_MONITOR: JobType = {
  ...UPKEEP,
  kind: 'CAPITAL_MONITOR',
  description: 'Follows changes of positions, risk parameters and capital into the capital-based limits.',
  lane: 'urgent',
};

export const MARGIN: JobType = {
  ...UPKEEP,
  kind: 'MARGIN',
  description: "Works out every participant's margin afresh from the positions, and reports and mends drift.",
  lane: 'heavy',
};

export const CAPITAL_CLOSE: JobType = {
  ...UPKEEP,
  kind: 'CAPITAL_CLOSE',
  description: 'Works out the margin at each day close that lacks it, or whose positions or risk file have changed.',
  lane: 'heavy',
};

export const REMEDIAL_DEADLINE: JobType = {
  ...UPKEEP,
  kind: 'REMEDIAL_DEADLINE',
  description: 'Acts on the reminders and deadlines of remedial cases that have come.',
  lane: 'urgent',
};

export const capitalJobTypes: readonly JobType[] = [CAPITAL_MONITOR, MARGIN, CAPITAL_CLOSE, REMEDIAL_DEADLINE];
