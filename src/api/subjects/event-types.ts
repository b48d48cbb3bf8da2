import { ID } from 'type-graphql';
import type * as domain from '../../domain/events';
import { enumType, Has, MayHave, Shape } from '../kit';

export const EventTypeEnum = enumType<domain.EventType>(
  'BreachEventType',
  'One event for each change of status. A breach stays open through UNKNOWN, and closes only on a known status\n' +
    'within the limit. Any other change is STATUS_CHANGED. More types will come: ignore those that you do not know.',
  {
    BREACH_OPENED: 'An exposure went over its limit.',
    BREACH_CLOSED: 'It is known to be within the limit again.',
    STATUS_CHANGED: 'Any other change of status.',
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
