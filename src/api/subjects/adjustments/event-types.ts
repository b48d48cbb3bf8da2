import { InputType } from 'type-graphql';
import type { CorporateEvent } from '../../../domain/adjustments/events';
import type { Decimal } from '../../../domain/decimal';
import { DecimalScalar, Has, MayHave, Shape } from '../../kit';

/** The type `<name>`, and the input type `<name>Input` with the same fields. */
export function InAndOut(name: string, description: string): ClassDecorator {
  return (target) => {
    Shape(name, description)(target);
    InputType(`${name}Input`, { description })(target);
  };
}

@InAndOut('BonusIssue', 'New shares for nothing.')
class BonusIssue {
  @Has(() => DecimalScalar, 'The shares given.')
  newShares!: Decimal;

  @Has(() => DecimalScalar, 'For this many held.')
  heldShares!: Decimal;
}

@InAndOut('RightsIssue', 'New shares at a price. It adjusts only if that is below the close.')
class RightsIssue {
  @Has(() => DecimalScalar, 'The shares offered.')
  newShares!: Decimal;

  @Has(() => DecimalScalar, 'For this many held.')
  heldShares!: Decimal;

  @Has(() => DecimalScalar, 'The price of one new share.')
  subscriptionPrice!: Decimal;

  @Has(() => DecimalScalar, 'The close before the ex-date.')
  close!: Decimal;
}

@InAndOut('Split', 'A split or a consolidation.')
class Split {
  @Has(() => DecimalScalar, 'The shares before.')
  oldShares!: Decimal;

  @Has(() => DecimalScalar, 'The shares that they become.')
  newShares!: Decimal;
}

@InAndOut('SpecialDividend', 'It adjusts only from 2% of the close on announcement day.')
class SpecialDividend {
  @Has(() => DecimalScalar, 'The special dividend a share.')
  amount!: Decimal;

  @MayHave(() => DecimalScalar, 'An ordinary dividend a share that goes ex on the same day.')
  ordinaryDividend?: Decimal | null;

  @Has(() => DecimalScalar, 'The close before the ex-date.')
  close!: Decimal;

  @Has(() => DecimalScalar, 'The close on the day that it was announced.')
  announcementClose!: Decimal;
}

@InAndOut('OrdinaryDividend', 'Alone, it adjusts nothing.')
class OrdinaryDividend {
  @Has(() => DecimalScalar, 'The dividend a share.')
  amount!: Decimal;
}

@InAndOut('BonusWarrants', 'Warrants for nothing.')
class BonusWarrants {
  @Has(() => DecimalScalar, 'What the warrants on one share are worth.')
  value!: Decimal;

  @MayHave(() => DecimalScalar, 'An ordinary dividend a share that goes ex on the same day.')
  ordinaryDividend?: Decimal | null;

  @Has(() => DecimalScalar, 'The close before the ex-date.')
  close!: Decimal;
}

@InAndOut('Merger', 'New shares, and perhaps cash, for old ones.')
class Merger {
  @Has(() => DecimalScalar, 'The shares given up.')
  heldShares!: Decimal;

  @Has(() => DecimalScalar, 'The new shares for them.')
  newShares!: Decimal;

  @MayHave(() => DecimalScalar, 'The cash for them.')
  cash?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The close before the ex-date. It is needed with cash.')
  close?: Decimal | null;
}

@InAndOut(
  'SpinOff',
  'Give both prices or the published ratio. An announced action may have neither until after its ex-date.',
)
export class SpinOff {
  @MayHave(() => DecimalScalar, "The share's average price on the first day that both trade.")
  sharePrice?: Decimal | null;

  @MayHave(() => DecimalScalar, "The entitlement of one share, at that day's average price.")
  entitlementValue?: Decimal | null;

  @MayHave(() => DecimalScalar, "The exchange's ratio, in place of the prices.")
  publishedRatio?: Decimal | null;

  @MayHave(() => DecimalScalar, 'Below this ratio the new size is the old size over the floor. 0.1 by default.')
  floor?: Decimal | null;
}

@InAndOut('CorporateEvent', 'Exactly one of these.')
export class CorporateEventTerms implements CorporateEvent {
  @MayHave(() => BonusIssue, 'A bonus issue.')
  bonusIssue?: BonusIssue | null;

  @MayHave(() => RightsIssue, 'A rights issue.')
  rightsIssue?: RightsIssue | null;

  @MayHave(() => Split, 'A split or a consolidation.')
  split?: Split | null;

  @MayHave(() => SpecialDividend, 'A special dividend.')
  specialDividend?: SpecialDividend | null;

  @MayHave(() => OrdinaryDividend, 'An ordinary dividend alone.')
  ordinaryDividend?: OrdinaryDividend | null;

  @MayHave(() => BonusWarrants, 'An issue of bonus warrants.')
  bonusWarrants?: BonusWarrants | null;

  @MayHave(() => Merger, 'A merger.')
  merger?: Merger | null;

  @MayHave(() => SpinOff, 'A spin-off.')
  spinOff?: SpinOff | null;

  @MayHave(() => DecimalScalar, "The exchange's ratio, in place of the event's terms.")
  publishedRatio?: Decimal | null;
}
