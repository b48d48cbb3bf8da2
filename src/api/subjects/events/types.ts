import { ID } from 'type-graphql';
import type * as domain from '../../../domain/events';
import { enumType, Has, MayHave, Shape } from '../../kit';

export const EventTypeEnum = enumType<domain.EventType>(
  'BreachEventType',
  'One event for each change of status. A breach stays open through UNKNOWN, and closes only on a known status\n' +
    'within the limit. Any other change is STATUS_CHANGED. More types will come: ignore those that you do not know.',
  {
    BREACH_OPENED: 'An exposure went over its limit.',
    BREACH_CLOSED: 'It is known to be within the limit again.',
    STATUS_CHANGED: 'Any other change of status.',
    APPROVAL_ENDING: 'An approved excess will soon end.',
    BREACH_PROJECTED: 'The positions as they stand will be in breach on a day ahead.',
    PROJECTION_CLEARED: 'A breach that was projected no longer is.',
    REPORT_DUE: 'A large open position report nears its deadline, and is not filed.',
    REPORT_OVERDUE: 'A report has passed its deadline, and is not filed.',
    REPORT_AMENDED: 'A late correction has made a new version of a report.',
    REMEDIAL_CASE_OPENED: 'The day close found a participant over a capital-based limit.',
    REMEDIAL_CASE_CHANGED: "A case's state, amounts or deadline changed.",
    REMEDIAL_CASE_REMINDER: "A case's deadline is near.",
    REMEDIAL_CASE_OVERDUE: "A case's deadline has come, so the excess must be closed out or transferred.",
  },
);

const CauseTypeEnum = enumType<domain.CauseType>('CauseType', 'The kind of change behind an event. More will come.', {
  FILL: 'A fill.',
  BUST: 'A busted fill.',
  CORRECTION: 'A corrected fill.',
  SNAPSHOT: 'A position file.',
  DELTA: 'New deltas.',
  RULE: 'A rule file, or a release with other rules.',
  CLASS: "A stock class's terms.",
  STRUCTURE: 'A change to an account or a control link.',
  THRESHOLD: 'A warning threshold.',
  EXPIRY: 'Series dropped out at their close.',
  NEW_DAY: 'A new business date, with the rules, limits and deltas dated from it.',
  REEVALUATION: 'A re-evaluation or reconciliation.',
  APPROVAL: 'An approved excess.',
  INTERNAL_LIMIT: "A limit of the firm's own.",
  PROJECTION: 'The projection of the days ahead.',
  DAY_CLOSE: 'The close of the day session.',
  DEADLINE: 'A deadline came, or drew near.',
  ADJUSTMENT: 'A corporate action.',
  POSITIONS: 'Changes of positions, taken together.',
  RISK_PARAMETERS: "A risk parameter file, or the clearing house's own figures.",
  CAPITAL: "A change to a participant's capital, multiples, deposits or exchange rates.",
  SESSION: 'A trading session began or ended.',
});

@Shape('Cause', 'The change behind an event.')
export class Cause implements domain.Cause {
  @Has(() => CauseTypeEnum, 'Its kind.')
  type!: domain.CauseType;

  @MayHave(() => ID, 'The id of the fill, job or other record, where there is one.')
  reference!: string | null;

  @Has(() => String, 'The name of the key that made it, or "system".')
  by!: string;
}
