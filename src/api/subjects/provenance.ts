import type * as domain from '../../domain/rules/dated';
import { DateScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../kit';

export const ConfidenceEnum = enumType<Uppercase<domain.Confidence>>(
  'Confidence',
  'How far a rule can be trusted.',
  {
    PRIMARY: 'It is in an HKEX or SFC text.',
    SECONDARY: 'It comes from a broker, a vendor, the press, or a third party that quotes HKEX.',
    ASSUMED: 'It is not confirmed. The cautious reading is used.',
  },
  (value) => value.toLowerCase(),
);

@Shape('Reading', 'A reading of the rules that a figure rests on.')
export class Reading implements domain.Provenance {
  @Has(() => ConfidenceEnum, 'How far it can be trusted.')
  confidence!: domain.Confidence;

  @Has(() => String, 'Where it comes from, or what is assumed.')
  source!: string;
}

@Shape('RuleValue', 'The value of a rule from one date on.')
export class RuleValue extends Reading {
  @Has(() => DateScalar, 'It starts at 03:00 on this date.')
  from!: string;

  @MayHave(() => DecimalScalar, 'Null where the rule ends.')
  value!: unknown;
}
