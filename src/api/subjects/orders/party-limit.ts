import type { LimitBasis, LimitKind } from '../../../domain/limits/lines';
import { Has, MayHave, Shape } from '../../kit';
import { LimitKindEnum, ProductFamily } from '../families';
import { BUCKET, LimitBasisEnum } from '../limit-types';
import { Party } from '../parties';

@Shape('PartyLimit', 'The fields that say which limit, and whose.')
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
