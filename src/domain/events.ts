import { STATUS_EVENT_TYPES } from './limits/breaches';

/** Every type of event in the log. */
export const EVENT_TYPES = [
  ...STATUS_EVENT_TYPES,
  'APPROVAL_ENDING',
  'BREACH_PROJECTED',
  'PROJECTION_CLEARED',
  'REPORT_DUE',
  'REPORT_OVERDUE',
  'REPORT_AMENDED',
  'REMEDIAL_CASE_OPENED',
  'REMEDIAL_CASE_CHANGED',
  'REMEDIAL_CASE_REMINDER',
  'REMEDIAL_CASE_OVERDUE',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

export const CAUSE_TYPES = [
  'FILL',
  'BUST',
  'CORRECTION',
  'SNAPSHOT',
  'DELTA',
  'RULE',
  'CLASS',
  'STRUCTURE',
  'THRESHOLD',
  'EXPIRY',
  'NEW_DAY',
  'REEVALUATION',
  'APPROVAL',
  'INTERNAL_LIMIT',
  'PROJECTION',
  'DAY_CLOSE',
  'DEADLINE',
  'ADJUSTMENT',
  'POSITIONS',
  'RISK_PARAMETERS',
  'CAPITAL',
  'SESSION',
] as const;
export type CauseType = (typeof CAUSE_TYPES)[number];

/** What moved a status. */
export interface Cause {
  readonly type: CauseType;
  /** The id of the fill or the job, where there is one. */
  readonly reference: string | null;
  /** The name of the key that made the change. */
  readonly by: string;
}
