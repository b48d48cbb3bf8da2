import { ArgsType, ID, Int } from 'type-graphql';
import type { LimitStatus } from '../../../domain/limits/usage';
import type { ProjectedCauseType } from '../../../domain/projections/causes';
import type { Finding } from '../../../domain/projections/findings';
import { MAX_DAYS_AHEAD } from '../../../domain/projections/horizon';
import type { IsoDate } from '../../../domain/time';
import { DEFAULT_DAYS_AHEAD, type ProjectionRequest } from '../../../services/projections/projecting';
import { DateScalar, DateTimeScalar, DecimalScalar, enumType, Has, MayHave, PageArgs, Shape } from '../../kit';
import { UsageDay } from '../limits/days';
import { LimitStatusEnum, PartyLimit } from '../limits/types';

const CauseEnum = enumType<ProjectedCauseType>('ProjectedCause', 'What takes an exposure over its limit.', {
  ALREADY_OVER: 'It is over the limit now.',
  EXPIRY: 'Positions that offset the rest expire.',
  EXERCISE: 'Options on futures become futures. That they do so from a delta of 0.5 is assumed.',
  APPROVAL_END: 'An approved excess ends.',
  INTERNAL_LIMIT: 'An internal limit starts, or gives way to a tighter one.',
  NEW_LIMIT: 'A new general limit comes into force.',
  SPOT_MONTH: 'Contracts enter their spot-month window.',
  NEW_DELTA: 'Deltas that were loaded with a date ahead come into force.',
  NEW_RULE: 'A rule that counts the positions otherwise, such as a new weight, comes into force.',
});

@Shape(
  'ProjectedBreach',
  'The first breach of one limit that lies ahead, if no one trades and deltas stay as they are.',
)
export class ProjectedBreach extends PartyLimit {
  @Has(() => DateScalar, 'The first date in breach. It is a closed day if a limit changes on one.')
  date!: IsoDate;

  @Has(() => DateTimeScalar, 'When the breach opens.')
  at!: Date;

  @Has(() => CauseEnum, 'What brings it about.')
  cause!: ProjectedCauseType;

  @Has(() => Boolean, 'False if it depends on a missing delta.')
  certain!: boolean;

  @MayHave(() => DecimalScalar, 'The exposure then. Null when a delta is missing.')
  exposure!: string | null;

  @Has(() => DecimalScalar, 'The limit then.')
  limit!: string;

  @Has(() => DecimalScalar, "How much exposure to shed, in the limit's unit. With a delta missing, enough to be sure.")
  unwind!: string;

  @Has(() => DecimalScalar, 'The same at its greatest, over all the days projected.')
  peakUnwind!: string;

  @Has(() => DateScalar, 'The last trading day on which to act.')
  unwindBy!: IsoDate;

  @Has(() => String, 'All of this in words.')
  message!: string;
}

export function projectedBreachNode(finding: Finding): ProjectedBreach {
  const { party, family, bucket } = finding;
  return { ...finding, party: { code: party }, family: { code: family }, bucket: bucket || null };
}

@Shape('LimitProjection', "One party's usage of one limit over the days ahead.")
export class LimitProjection extends PartyLimit {
  @Has(() => LimitStatusEnum, 'The worst status from now to the last day.')
  status!: LimitStatus;

  @MayHave(() => ProjectedBreach, 'The first certain breach, or else the first possible one. Null if there is neither.')
  breach!: ProjectedBreach | null;

  @Has(() => [UsageDay], 'The rest of today, then each business day on which the limit applies.')
  days!: UsageDay[];
}

@Shape('ProjectionRun', 'One projection of the whole book.')
export class ProjectionRun {
  @Has(() => ID, 'The job that made it.')
  jobId!: string;

  @Has(() => DateTimeScalar, 'When the positions were read.')
  asAt!: Date;

  @Has(() => DateScalar, 'The last date projected.')
  lastDate!: IsoDate;
}

@ArgsType()
export class ProjectionArgs extends PageArgs implements ProjectionRequest {
  @Has(() => String, "The party's code.")
  party!: string;

  @MayHave(() => String, 'Only this family.')
  family?: string | null;

  @MayHave(() => Int, `How many business days after today, from 0 to ${MAX_DAYS_AHEAD}.`, DEFAULT_DAYS_AHEAD)
  days?: number | null;
}
