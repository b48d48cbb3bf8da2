import { ArgsType, ID } from 'type-graphql';
import type { PastDay } from '../../../domain/history/chronicle';
import type { LimitStatus } from '../../../domain/limits/usage';
import type { IsoDate } from '../../../domain/time';
import { MAX_PERIOD_DAYS } from '../../../services/history/days';
import type { LateEntryKind } from '../../../store/history/late-entries';
import { DateScalar, DateTimeScalar, enumType, Has, MayHave, PageArgs, Shape } from '../../kit';
import { Cause } from '../events/types';
import { Fill } from '../fills/types';
import { UsageDay } from '../limits/days';
import { LimitStatusEnum, PartyFamilyArgs, PartyLimit, UsageSnapshot } from '../limits/types';
import { PositionsArgs } from '../positions';

const AT = 'The instant. Fills count by when they were executed, however late they became known.';
const UNDER_CURRENT_STRUCTURE =
  "Count accounts for today's holders and controllers, not for those of the time: for a link that was recorded late.";

@Shape('LimitHistory', "One party's usage of one limit over a period.")
export class LimitHistory extends PartyLimit {
  @Has(
    () => [UsageDay],
    "Oldest first, from the party's first position on. A closed day shows only if a breach opened.",
  )
  days!: UsageDay[];
}

@Shape('BreachOpening', 'What opened a breach, with all that is now known.')
class BreachOpening {
  @Has(() => DateTimeScalar, 'When it happened.')
  at!: Date;

  @Has(() => Cause, 'What it was.')
  cause!: Cause;

  @Has(() => DateTimeScalar, 'When the service learned of it: later than `at` for a back-dated fill or a correction.')
  knownAt!: Date;
}

@Shape('BreachDay', 'A day on which a party was over one limit, if only for a moment, or cannot be called clear.')
export class BreachDay extends PartyLimit {
  @Has(() => DateScalar, 'The business date, which runs from 03:00 to 03:00.')
  date!: IsoDate;

  @Has(() => LimitStatusEnum, 'BREACH, or UNKNOWN if an input is missing.')
  status!: LimitStatus;

  @Has(() => UsageSnapshot, 'The usage at its worst moment.')
  worst!: UsageSnapshot;

  @Has(() => DateTimeScalar, 'When that moment came.')
  worstAt!: Date;

  @Has(() => UsageSnapshot, 'The usage as the date ended.')
  end!: UsageSnapshot;

  @MayHave(
    () => BreachOpening,
    "What opened the day's first breach. Null if none is known, or it began before the period.",
  )
  opening!: BreachOpening | null;

  @Has(() => [ID], 'The `Breach` episodes that were open that day. Empty if no one could know at the time.')
  breachIds!: string[];

  day!: PastDay;
}

const LateEntryKindEnum = enumType<LateEntryKind>('LateEntryKind', 'How the past was changed.', {
  BACKDATED_FILL: 'A fill came more than a minute after it was executed.',
  CORRECTION: 'A fill came in place of another.',
  BUST: 'A fill was taken back, whether or not another replaced it.',
});

@Shape('LateEntry', 'A change to the past. It shows in the history, and rewrites no event.')
export class LateEntry {
  @Has(() => LateEntryKindEnum, 'What happened to the fill.')
  kind!: LateEntryKind;

  @Has(() => Fill, 'The fill, with when it was executed.')
  fill!: Fill;

  @Has(() => DateTimeScalar, 'When the change became known.')
  knownAt!: Date;
}

@ArgsType()
export class PositionsAsAtArgs extends PositionsArgs {
  @Has(() => DateTimeScalar, AT)
  at!: Date;

  @MayHave(() => Boolean, UNDER_CURRENT_STRUCTURE, false)
  underCurrentStructure?: boolean | null;
}

@ArgsType()
export class UsagesAsAtArgs extends PartyFamilyArgs {
  @Has(() => DateTimeScalar, AT)
  at!: Date;

  @MayHave(() => [LimitStatusEnum], 'Only these statuses.')
  status?: LimitStatus[] | null;

  @MayHave(() => Boolean, UNDER_CURRENT_STRUCTURE, false)
  underCurrentStructure?: boolean | null;
}

@ArgsType()
abstract class PeriodArgs extends PageArgs {
  @Has(() => DateScalar, 'The first business date.')
  from!: IsoDate;

  @MayHave(() => DateScalar, `The last business date: by default, today. A period has at most ${MAX_PERIOD_DAYS} days.`)
  to?: IsoDate | null;

  @MayHave(() => String, 'Only this family.')
  family?: string | null;

  @MayHave(() => Boolean, UNDER_CURRENT_STRUCTURE, false)
  underCurrentStructure?: boolean | null;
}

@ArgsType()
export class LimitHistoriesArgs extends PeriodArgs {
  @Has(() => String, "The party's code.")
  party!: string;
}

@ArgsType()
export class BreachDaysArgs extends PeriodArgs {
  @MayHave(() => String, 'Only this party. A book of more than 10,000 accounts needs it.')
  party?: string | null;

  @MayHave(() => Boolean, 'Also the days that cannot be called clear.', true)
  includeUnknown?: boolean | null;
}

@ArgsType()
export class LateEntriesArgs extends PositionsArgs {
  @MayHave(() => DateScalar, 'Only fills executed on this business date or later.')
  from?: IsoDate | null;

  @MayHave(() => DateScalar, 'Only fills executed on this business date or earlier.')
  to?: IsoDate | null;
}
