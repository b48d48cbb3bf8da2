import { ArgsType, ID, Int } from 'type-graphql';
import type { Fixed } from '../../../domain/fixed';
import type { UsageFlag } from '../../../domain/limits/explanation';
import type { LimitBasis, LimitKind } from '../../../domain/limits/lines';
import type { OpenBreach } from '../../../domain/limits/monitor';
import { exposureOf, headroomOf, utilisationOf, type LimitStatus, type Usage } from '../../../domain/limits/usage';
import { DecimalScalar, enumType, Has, MayHave, PageArgs, Shape } from '../../kit';
import { LimitKindEnum, ProductFamily } from '../families';
import { Party } from '../parties';

export const LimitBasisEnum = enumType<LimitBasis>('LimitBasis', 'Who set a limit.', {
  REGULATORY: 'The exchange, the clearing house or the SFC.',
  INTERNAL: 'The firm itself.',
});

export const LimitStatusEnum = enumType<LimitStatus>('LimitStatus', 'How an exposure stands against its limit.', {
  WITHIN: 'Below the warning threshold.',
  WARNING: 'At or above the warning threshold, and below the limit.',
  AT_LIMIT: 'Exactly at the limit, which is no breach.',
  BREACH: 'Above the limit, whatever any missing input turns out to be.',
  UNKNOWN: 'An input is missing, so it cannot be called clear.',
});

export const UsageFlagEnum = enumType<UsageFlag>('UsageFlag', 'A reason to look twice at a figure.', {
  MISSING_DELTA: 'An option has no delta, so the exposure is a range.',
  STALE_DELTA: 'A delta is older than the previous business day, or a total-return future still has its launch weight.',
  UNCLASSIFIED_ROOT: 'The root is in no loaded family or class.',
  MISSING_LIMIT: 'No limit is in force for the family yet.',
  MISSING_CALENDAR_YEAR: 'The calendar lacks the current year, so expiries are not known.',
  UNASSIGNED_ACCOUNT: 'The party stands in for an account that no one has set up.',
  EXERCISE_PENDING: 'An option on futures has expired, and the futures that it is expected to become have not arrived.',
  SEVERAL_PARTICIPANTS:
    'The party has a section 4A approval, and holds the class at more than one clearing participant.',
  ADJUSTMENT_PENDING:
    'A corporate action of the class could not be applied, or still lacks its ratio or a temporary root.',
});

export const BUCKET = 'The month, or FUTURES or OPTIONS, for a limit that is tested in parts.';

@Shape('PartyLimit', 'One limit of one party.')
export abstract class PartyLimit {
  @Has(() => Party, 'The party that the limit binds.')
  party!: Party;

  @Has(() => ProductFamily, 'The family that the limit belongs to.')
  family!: ProductFamily;

  @Has(() => LimitKindEnum, 'What is measured.')
  kind!: LimitKind;

  @Has(() => LimitBasisEnum, 'Who set the limit.')
  basis!: LimitBasis;

  @MayHave(() => String, BUCKET)
  bucket!: string | null;
}

export function partyLimitNode({ party, line, basis }: Pick<Usage, 'party' | 'line' | 'basis'>): PartyLimit {
  return { party: { code: party }, family: { code: line.family }, kind: line.kind, basis, bucket: line.bucket || null };
}

@Shape('ExposureRange', 'The values that an exposure can take.')
class ExposureRange {
  @Has(() => DecimalScalar, 'The lowest.')
  low!: Fixed;

  @Has(() => DecimalScalar, 'The highest.')
  high!: Fixed;
}

@Shape('UsageSnapshot', "One party's exposure at a moment past or to come, set against one limit.")
export class UsageSnapshot extends PartyLimit {
  @MayHave(() => DecimalScalar, 'Signed where the limit is net. Null when an input is missing.')
  exposure!: Fixed | null;

  @MayHave(() => ExposureRange, 'Given when a delta is missing.')
  range!: ExposureRange | null;

  @MayHave(() => DecimalScalar, 'Null when it is not known.')
  limit!: Fixed | null;

  @MayHave(() => DecimalScalar, 'The limit less the size of the exposure. Negative in a breach.')
  headroom!: Fixed | null;

  @MayHave(() => DecimalScalar, 'The share of the limit in use, rounded down to 6 decimals. Of a range, its far end.')
  utilisation!: string | null;

  @Has(() => LimitStatusEnum, 'How it stands.')
  status!: LimitStatus;

  @Has(() => Int, 'How many positions count in it.')
  positionCount!: number;
}

@Shape('LimitUsage', "One party's exposure, set against one limit.")
export class LimitUsage extends UsageSnapshot {
  @MayHave(() => ID, 'The breach that is open on it.')
  breachId!: string | null;

  usage!: Usage;
}

export function usageNode(usage: Usage & { readonly breach?: OpenBreach | null }): LimitUsage {
  const { tally, limit, status } = usage;
  return {
    usage,
    ...partyLimitNode(usage),
    exposure: exposureOf(usage),
    range: tally.unpriced && tally.range,
    limit,
    headroom: headroomOf(usage),
    utilisation: limit === null ? null : `${utilisationOf(usage)}e-6`,
    status,
    positionCount: tally.positions,
    breachId: usage.breach?.id ?? null,
  };
}

@ArgsType()
export class PartyFamilyArgs extends PageArgs {
  @MayHave(() => String, 'Only this party.')
  party?: string | null;

  @MayHave(() => String, 'Only this family.')
  family?: string | null;
}
