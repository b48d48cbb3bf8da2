import { ID, Int } from 'type-graphql';
import type { LimitKind } from '../../../domain/limits/lines';
import type { ContractKind } from '../../../domain/series';
import type { TierChange } from '../../../domain/tiering/review';
import type { IsoDate } from '../../../domain/time';
import { DateScalar, DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { LimitKindEnum, ProductFamily } from '../families';
import { BUCKET } from '../limits/types';
import { Party } from '../parties';
import { ContractKindEnum } from '../series';
import { TierResult } from './preview';

export const TierChangeEnum = enumType<TierChange>('TierChange', "What a review does to a class's limit.", {
  RAISED: 'The new limit is higher.',
  LOWERED: 'The new limit is lower.',
  UNCHANGED: 'It stays, by the formula or for want of sound data.',
});

@Shape('TierReview', 'One run of the annual review. Its limits are a forecast until it is adopted.')
export class TierReview {
  @Has(() => ID, 'Its id, which is that of the job that made it.')
  id!: string;

  @Has(() => Int, 'The year of the turnover.')
  year!: number;

  @Has(() => DateScalar, 'The first business day of the next April. The new limits start at 03:00 on it.')
  effectiveFrom!: IsoDate;

  @Has(() => DateTimeScalar, 'When it ran. Its excesses are of the positions held then.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that ran it, or "system".')
  recordedBy!: string;

  @MayHave(() => DateTimeScalar, 'When it was adopted.')
  adoptedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that adopted it.')
  adoptedBy!: string | null;
}

@Shape('TierReviewClass', 'What a review makes of one class.')
export class TierReviewClass {
  @Has(() => ProductFamily, 'The class.')
  family!: ProductFamily;

  @Has(() => ContractKindEnum, 'Options or futures.')
  kind!: ContractKind;

  @Has(() => String, 'The underlying stock.')
  stockCode!: string;

  @Has(() => DecimalScalar, 'Shares in one contract at the end of the period.')
  contractSize!: string;

  @MayHave(() => DecimalScalar, 'As loaded.')
  issuedShares!: string | null;

  @MayHave(() => DecimalScalar, 'As loaded, or added up from daily volumes.')
  turnoverShares!: string | null;

  @MayHave(() => TierResult, 'The formula, step by step. Null if there is a problem.')
  result!: TierResult | null;

  @MayHave(() => String, 'What is missing or absurd in its data, and how to mend it.')
  problem!: string | null;

  @Has(() => DecimalScalar, 'The limit until the effective date.')
  oldLimit!: number;

  @MayHave(() => DecimalScalar, 'The limit that had been loaded to start on the effective date, if any.')
  publishedLimit!: number | null;

  @Has(() => DecimalScalar, "The published limit, or else the formula's, or else the old one.")
  newLimit!: number;

  @Has(() => TierChangeEnum, 'The new limit against the old.')
  change!: TierChange;
}

@Shape('TierExcess', 'A party that would be over a lowered limit.')
export class TierExcess {
  @Has(() => Party, 'The party.')
  party!: Party;

  @Has(() => ProductFamily, 'The class.')
  family!: ProductFamily;

  @Has(() => LimitKindEnum, 'Which of its limits.')
  kind!: LimitKind;

  @MayHave(() => String, BUCKET)
  bucket!: string | null;

  @Has(() => DecimalScalar, 'That limit on the effective date, or the approved one if an approval runs then.')
  limit!: string;

  @Has(() => DecimalScalar, 'The exposure when the review ran. Signed where the limit is net.')
  exposure!: string;

  @Has(() => DecimalScalar, 'By how much that is over, or 0.')
  excess!: string;

  @Has(() => DecimalScalar, 'The exposure without the series that expire before the effective date.')
  lastingExposure!: string;

  @Has(() => DecimalScalar, 'By how much that is over, or 0.')
  lastingExcess!: string;
}
