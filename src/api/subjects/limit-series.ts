import type * as domain from '../../domain/limits/days';
import type { LimitBasis, LimitKind } from '../../domain/limits/lines';
import type { Usage } from '../../domain/limits/usage';
import type { IsoDate } from '../../domain/time';
import { DateScalar, Has, MayHave, Shape } from '../kit';
import { LimitKindEnum, ProductFamily } from './families';
import { BUCKET, LimitBasisEnum, usageNode, UsageSnapshot } from './limit-types';
import { Party } from './parties';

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

@Shape('UsageDay', 'One usage over one business date, past or to come.')
export class UsageDay {
  @Has(() => DateScalar, 'The business date, which runs from 03:00 to 03:00.')
  date!: IsoDate;

  @Has(() => UsageSnapshot, 'The usage at its worst moment.')
  worst!: UsageSnapshot;

  @Has(() => UsageSnapshot, "The usage as the date ends, after that day's expiries.")
  end!: UsageSnapshot;
}

export function usageDayNode({ date, worst, end }: domain.UsageDay): UsageDay {
  return { date, worst: usageNode(worst), end: usageNode(end) };
}
