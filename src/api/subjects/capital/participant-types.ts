import type * as excess from '../../../domain/capital/excess';
import type { Treatment } from '../../../domain/capital/pooling';
import type { ComparedClose } from '../../../domain/capital/reported';
import type * as terms from '../../../domain/capital/terms';
import type * as usages from '../../../domain/capital/usages';
import type { Decimal } from '../../../domain/decimal';
import type { LimitStatus } from '../../../domain/limits/usage';
import type { IsoDate } from '../../../domain/time';
import { DateScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { Account } from '../accounts';
import { LimitKindEnum } from '../families';
import { LimitStatusEnum } from '../limits/types';
import { MarginEstimate } from '../margin/estimates';

const CapitalBasisEnum = enumType<terms.CapitalBasis>('CapitalBasis', 'Which capital the limits rest on.', {
  LIQUID: 'Liquid capital under the Financial Resources Rules.',
  ADJUSTED: 'The adjusted capital of a registered institution.',
});

const TreatmentEnum = enumType<Treatment>('MarginTreatment', "How an account counts in a participant's margin.", {
  NET: 'Alone, with its positions offset.',
  GROSS: 'Alone, with nothing offset.',
  HOUSE_POOL: 'Its positions join those of the other house accounts.',
  CLIENT_POOL: 'Its positions join those of all omnibus, individual client and offset claim accounts.',
});

@Shape('CapitalTerms', "A participant's capital and limits today, in Hong Kong dollars.")
export class CapitalTerms implements terms.CapitalTerms {
  @MayHave(() => CapitalBasisEnum, 'Null if no capital is recorded.')
  basis!: terms.CapitalBasis | null;

  @MayHave(() => DecimalScalar, 'The liquid or adjusted capital.')
  statedCapital!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The part of it that is set aside for clearing. All of it, if none is apportioned.')
  apportionedCapital!: Decimal | null;

  @Has(() => DecimalScalar, 'The cash contribution to the reserve fund. It does not count with adjusted capital.')
  reserveFundCash!: Decimal;

  @MayHave(() => DecimalScalar, 'The two above together, which the multiples apply to.')
  capital!: Decimal | null;

  @Has(() => DecimalScalar, "The gross limit's multiple of capital.")
  grossMultiple!: Decimal;

  @Has(() => DecimalScalar, "The net limit's multiple.")
  netMultiple!: Decimal;

  @Has(() => DecimalScalar, 'The multiple of the net limit in the T+1 session.')
  nightMultiple!: Decimal;

  @Has(() => DecimalScalar, 'Deposits and additional margin take this many times their amount off the T+1 net margin.')
  nightCoverMultiple!: Decimal;

  @MayHave(() => DecimalScalar, 'The limit on gross margin.')
  grossLimit!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The limit on net margin.')
  netLimit!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The limit on adjusted net margin in the T+1 session.')
  nightLimit!: Decimal | null;

  @Has(() => DecimalScalar, 'The advance margin deposit that counts today.')
  advanceDeposit!: Decimal;

  @Has(() => DecimalScalar, 'The additional margin that the clearing house holds.')
  additionalMarginPaid!: Decimal;

  @Has(() => DecimalScalar, 'The share of the larger excess that is due as additional margin.')
  additionalMarginShare!: Decimal;
}

@Shape('CapitalUsage', "A participant's estimated margin, set against one capital-based limit.")
export class CapitalUsage implements usages.CapitalUsage {
  @Has(() => LimitKindEnum, 'GROSS_MARGIN, NET_MARGIN or NIGHT_NET_MARGIN.')
  kind!: usages.CapitalLimitKind;

  @Has(
    () => Boolean,
    'False for the T+1 limit outside that session. Its figures then look ahead, and its status is WITHIN.',
  )
  applies!: boolean;

  @MayHave(() => DecimalScalar, 'The margin now. Null when an input is missing, or the monitor is too far behind.')
  exposure!: Decimal | null;

  @MayHave(() => DecimalScalar, 'Null if no capital is recorded.')
  limit!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The limit less the margin. Negative in an excess.')
  headroom!: Decimal | null;

  @Has(
    () => LimitStatusEnum,
    'A gross or net excess is a WARNING until a close finds it, and then a BREACH until it is cured. A T+1 excess is a BREACH at once. Gross and net are UNKNOWN while a close waits to be worked out.',
  )
  status!: LimitStatus;

  @MayHave(() => DecimalScalar, 'The margin at the close that holds this limit in breach.')
  closingExposure!: Decimal | null;
}

@Shape('Margins', 'Gross and net margin in Hong Kong dollars.')
class Margins implements excess.Margins {
  @MayHave(() => DecimalScalar, 'Null if it is not known.')
  grossMargin!: Decimal | null;

  @MayHave(() => DecimalScalar, 'Null if it is not known.')
  netMargin!: Decimal | null;
}

@Shape('CapitalAssessment', 'What a day close makes of some margins. A figure is null if an input is missing.')
export class CapitalAssessment {
  @MayHave(() => DecimalScalar, 'The gross margin.')
  grossMargin!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The net margin.')
  netMargin!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The gross limit.')
  grossLimit!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The net limit.')
  netLimit!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The gross margin above its limit, or 0.')
  grossExcess!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The net margin above its limit, or 0.')
  netExcess!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The additional margin due in all, which buys the grace.')
  additionalMargin!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The least increase of apportioned capital that brings both within their limits.')
  capitalToCure!: Decimal | null;
}

@Shape('CapitalClose', "A participant's margins at one day close.")
export class CapitalClose implements ComparedClose {
  @Has(() => DateScalar, 'The trading day.')
  date!: IsoDate;

  @MayHave(() => DecimalScalar, "The clearing house's figure if it is loaded, and otherwise the estimate.")
  grossMargin!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The same for net margin.')
  netMargin!: Decimal | null;

  @Has(() => Boolean, "Neither that day's own risk parameter file nor the clearing house's figures are loaded.")
  provisional!: boolean;

  @Has(() => Margins, 'The estimates from the closing positions.')
  estimated!: Margins;

  @Has(() => Margins, "The clearing house's own figures.")
  reported!: Margins;

  @Has(() => Margins, 'The reported figures less the estimates.')
  difference!: Margins;
}

@Shape('MarginBreakdown', "A participant's estimated margins, by commodity and component.")
export class MarginBreakdown {
  @Has(() => MarginEstimate, "The house pool, and every other account's `gross`.")
  gross!: MarginEstimate;

  @Has(() => MarginEstimate, "Both pools, and every other account's `net`.")
  net!: MarginEstimate;

  @Has(() => MarginEstimate, "The house accounts' positions, netted.")
  housePool!: MarginEstimate;

  @Has(() => MarginEstimate, "The omnibus, individual client and offset claim accounts' positions, netted.")
  clientPool!: MarginEstimate;
}

@Shape('AccountMargin', "One account's part in its participant's estimated margins.")
export class AccountMargin {
  @Has(() => Account, 'The account.')
  account!: Account;

  @Has(() => TreatmentEnum, 'How it counts in the gross margin.')
  grossTreatment!: Treatment;

  @Has(() => TreatmentEnum, 'How it counts in the net margin.')
  netTreatment!: Treatment;

  @MayHave(() => MarginEstimate, 'What it adds to the gross margin. Null if it counts through a pool.')
  gross!: MarginEstimate | null;

  @MayHave(() => MarginEstimate, 'What it adds to the net margin. Null if it counts through a pool.')
  net!: MarginEstimate | null;

  @Has(() => MarginEstimate, "Its net margin if it stood alone. These do not add up to a pool's.")
  alone!: MarginEstimate;
}
