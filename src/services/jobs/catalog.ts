import { InputError, quoted } from '../../domain/errors';
import { CORPORATE_ACTION } from '../adjustments/jobs';
import { APPROVAL_NOTICE } from '../approvals/jobs';
import { capitalJobTypes } from '../capital/jobs';
import { BREACH_HISTORY } from '../history/jobs';
import { IMPORT } from '../imports/job';
import { COMPOSITE_DELTAS } from '../margin/jobs';
import { MARKET_TRADE_SWEEP } from '../market/jobs';
import { RESERVATION_SWEEP } from '../orders/jobs';
import { PROJECTION } from '../projections/jobs';
import { reportingJobTypes } from '../reporting/jobs';
import { TIER_REVIEW } from '../tiering/jobs';
import { NO_PARAMETERS, WHOLE_BOOK_OPERATOR, type JobType } from './types';

const UPKEEP = { access: WHOLE_BOOK_OPERATOR, parameters: NO_PARAMETERS };

export const REEVALUATION: JobType = {
  ...UPKEEP,
  kind: 'REEVALUATION',
  description: 'Works out every exposure afresh from the positions, and mends any that differ.',
  lane: 'heavy',
};

export const RECONCILIATION: JobType = {
  ...UPKEEP,
  kind: 'RECONCILIATION',
  description: 'Checks positions against the ledger and exposures against positions. It reports and mends any drift.',
  lane: 'heavy',
};

export const EXPIRY: JobType = {
  ...UPKEEP,
  kind: 'EXPIRY',
  description: 'Drops the series whose last trading has closed.',
  lane: 'urgent',
};

export const NEW_DAY: JobType = {
  ...UPKEEP,
  kind: 'NEW_DAY',
  description: 'Brings in the rules, limits and deltas that take effect with a new business date.',
  lane: 'urgent',
};

/** The jobs that an operator may ask for by name. */
export const enqueueableTypes: readonly JobType[] = [
  REEVALUATION,
  RECONCILIATION,
  EXPIRY,
  NEW_DAY,
  RESERVATION_SWEEP,
  APPROVAL_NOTICE,
  PROJECTION,
  BREACH_HISTORY,
  ...reportingJobTypes,
  TIER_REVIEW,
  CORPORATE_ACTION,
  COMPOSITE_DELTAS,
  ...capitalJobTypes,
  MARKET_TRADE_SWEEP,
];

export function enqueueableType(kind: string): JobType {
  return typeAmong(enqueueableTypes, kind);
}

export function requireJobKind(kind: string): void {
  typeAmong([IMPORT, ...enqueueableTypes], kind);
}

function typeAmong(types: readonly JobType[], kind: string): JobType {
  const type = types.find((candidate) => candidate.kind === kind);
  if (type) return type;
  const kinds = types.map((candidate) => candidate.kind).join(', ');
  throw new InputError(`${quoted(kind)} is not a kind of job. The kinds are ${kinds}.`, 'NOT_FOUND', ['kind']);
}
