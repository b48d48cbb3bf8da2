import { ArgsType, ID, InputType } from 'type-graphql';
import type * as domain from '../../../domain/approvals/approvals';
import type { Decimal } from '../../../domain/decimal';
import type { LimitKind } from '../../../domain/limits/lines';
import type { IsoDate } from '../../../domain/time';
import type { OverrideRequest, OverrideState } from '../../../services/approvals/overrides';
import { DateScalar, DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { LimitKindEnum, ProductFamily } from '../families';
import { PartyFamilyArgs } from '../limits/types';
import { Party } from '../parties';

const KIND =
  "The one kind of limit that it binds. With none, it binds the family's limit over all months: NET_DELTA,\n" +
  'NET_CONTRACTS, or each of BULLISH_CONTRACTS and BEARISH_CONTRACTS.';
const LIMIT = 'The whole limit, not an excess alone.';
const REFERENCE = 'The letter or decision behind it.';
const LAST_DATE = 'Its last date. It ends at 03:00 after that date.';
const SECTION_4A = 'Granted under section 4A, so that a stock option class must be held at one clearing participant.';

const StateEnum = enumType<OverrideState>('LimitOverrideState', 'Where an approval or an internal limit stands.', {
  SCHEDULED: 'Its first date is still to come.',
  IN_FORCE: 'It applies today.',
  ENDED: 'Its last date has passed.',
  REVOKED: 'It was taken back.',
});

const WarningCodeEnum = enumType<domain.OverrideWarningCode>('LimitOverrideWarningCode', 'A kind of warning.', {
  EXCESS_ABOVE_MAXIMUM: "The excess is more than the SFC's routes allow: 300% of the general limit.",
  RECORDED_LATE: 'It was recorded after its first date, and counts only from when it was recorded.',
  SEVERAL_PARTICIPANTS: 'It is under section 4A, and the class is held at more than one clearing participant.',
  NOT_TIGHTER: 'The internal limit is not below the general limit.',
});

@Shape('LimitOverrideWarning', 'A reason to look twice at an approval or an internal limit.')
export class OverrideWarning implements domain.OverrideWarning {
  @Has(() => WarningCodeEnum, 'Its kind.')
  code!: domain.OverrideWarningCode;

  @Has(() => String, 'What is amiss.')
  message!: string;
}

@Shape('LimitOverride', 'What approvals and internal limits share.')
export abstract class OverrideNode {
  @Has(() => ID, 'Its id, which the causes of its events carry.')
  id!: number;

  @Has(() => ProductFamily, 'The family that it is for.')
  family!: ProductFamily;

  @MayHave(() => LimitKindEnum, KIND)
  kind!: LimitKind | null;

  @Has(() => DecimalScalar, LIMIT)
  limit!: Decimal;

  @Has(() => DateScalar, 'It starts at 03:00 on this date, or when it was recorded if that is later.')
  effectiveFrom!: IsoDate;

  @Has(() => String, REFERENCE)
  reference!: string;

  @Has(() => StateEnum, 'Where it stands today.')
  state!: OverrideState;

  @Has(() => [OverrideWarning], 'Reasons to look twice at it.')
  warnings!: OverrideWarning[];

  @Has(() => DateTimeScalar, 'When it was recorded.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that recorded it.')
  recordedBy!: string;

  @MayHave(() => DateTimeScalar, 'When it was revoked.')
  revokedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that revoked it.')
  revokedBy!: string | null;

  @MayHave(() => String, 'Why it was revoked.')
  revocationReason!: string | null;
}

@Shape('Approval', 'A higher limit that the exchange or the SFC has approved for one party. It is never deleted.')
export class Approval extends OverrideNode {
  @Has(() => Party, 'The party that it is for. Those above and beneath it keep their own limits.')
  party!: Party;

  @Has(() => DateScalar, LAST_DATE)
  effectiveUntil!: IsoDate;

  @Has(() => Boolean, SECTION_4A)
  section4A!: boolean;
}

@Shape('InternalLimit', "A limit of the firm's own, tested beside the regulatory one. It is never deleted.")
export class InternalLimit extends OverrideNode {
  @MayHave(() => Party, 'Null if it binds every party that has none of its own.')
  party!: Party | null;

  @MayHave(() => DateScalar, LAST_DATE)
  effectiveUntil!: IsoDate | null;
}

@InputType({ description: 'What approvals and internal limits share.' })
abstract class OverrideInput {
  @Has(() => String, "A family's code, such as HSI or TCH-OPTIONS.")
  family!: string;

  @MayHave(() => LimitKindEnum, KIND)
  kind?: LimitKind | null;

  @Has(() => DecimalScalar, LIMIT)
  limit!: Decimal;

  @MayHave(() => DateScalar, 'Its first date: by default, today. It never changes the time before it is recorded.')
  effectiveFrom?: IsoDate | null;

  @Has(() => String, REFERENCE)
  reference!: string;
}

@InputType({ description: 'An approved excess.' })
export class ApprovalInput extends OverrideInput implements OverrideRequest {
  @Has(() => String, "The party's code.")
  party!: string;

  @Has(() => DateScalar, LAST_DATE)
  effectiveUntil!: IsoDate;

  @MayHave(() => Boolean, SECTION_4A, false)
  section4A?: boolean | null;
}

@InputType({ description: "A limit of the firm's own." })
export class InternalLimitInput extends OverrideInput implements OverrideRequest {
  @MayHave(() => String, "A party's code. With none, it binds every party that has none of its own.")
  party?: string | null;

  @MayHave(() => DateScalar, `${LAST_DATE} With none, it stands until revoked.`)
  effectiveUntil?: IsoDate | null;
}

@ArgsType()
export class OverridesArgs extends PartyFamilyArgs {
  @MayHave(() => [StateEnum], 'Only those in these states.')
  state?: OverrideState[] | null;
}
