import { ArgsType, ID, InputType } from 'type-graphql';
import type { ActionState } from '../../../domain/adjustments/action';
import type { Decimal } from '../../../domain/decimal';
import type { ContractKind } from '../../../domain/series';
import type { IsoDate } from '../../../domain/time';
import type { ActionRequest, Completion } from '../../../services/adjustments/announcing';
import { DateScalar, DateTimeScalar, DecimalScalar, enumType, Has, MayHave, PageArgs, Shape } from '../../kit';
import { ContractKindEnum } from '../series';
import { CorporateEventTerms, InAndOut, SpinOff } from './event-types';

const ActionStateEnum = enumType<ActionState>('CorporateActionState', 'How far a corporate action has come.', {
  ANNOUNCED: 'Nothing has moved yet.',
  WITHDRAWN: 'It was called off.',
  NOT_ADJUSTED: 'Its ex-date has come, and its terms called for no adjustment.',
  AWAITING_RATIO: 'A spin-off whose positions are in the temporary root, still at their old strikes.',
  APPLIED: 'Positions are in their adjusted series.',
});

@InAndOut('RootChange', "The temporary root that the exchange has chosen for one root's contracts.")
class RootChange {
  @Has(() => ContractKindEnum, 'Options or futures.')
  kind!: ContractKind;

  @Has(() => String, 'The root before the ex-date, such as TCH. It may itself be temporary.')
  from!: string;

  @Has(() => String, 'The temporary root, such as TCA.')
  to!: string;
}

@InAndOut('SettlementPrice', "A future's last settlement price before the ex-date, which its new size follows from.")
export class SettlementPrice {
  @Has(() => String, 'Its name before the ex-date.')
  series!: string;

  @Has(() => DecimalScalar, 'The price.')
  price!: Decimal;
}

@InAndOut('CorporateActionTerms', 'What is announced of a corporate action.')
abstract class Terms {
  @Has(() => String, 'The underlying stock, such as 00700.')
  stockCode!: string;

  @Has(() => DateScalar, 'Positions move at 03:00 on this business day.')
  exDate!: IsoDate;

  @Has(() => CorporateEventTerms, 'What happens to the stock.')
  event!: CorporateEventTerms;

  @Has(() => [RootChange], 'One for each root of the stock that is held, options and futures apart.')
  roots!: readonly RootChange[];
}

@Shape('CorporateAction', 'An event of one stock that adjusts its options and futures.')
export class CorporateAction extends Terms {
  @Has(() => ID, 'Its id.')
  id!: string;

  @Has(() => ActionStateEnum, 'How far it has come.')
  state!: ActionState;

  @Has(() => Boolean, 'False if its terms call for no adjustment.')
  adjusted!: boolean;

  @MayHave(() => DecimalScalar, 'Null for a spin-off until it is known.')
  ratio!: Decimal | null;

  @MayHave(() => DateScalar, 'For a spin-off whose ratio came after its ex-date, when the new strikes start.')
  ratioDate!: IsoDate | null;

  @Has(() => DateTimeScalar, 'When it was announced here.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that announced it.')
  recordedBy!: string;
}

@InputType({ description: 'A corporate action as the exchange announces it.' })
export class CorporateActionInput extends Terms implements ActionRequest {
  @MayHave(() => [SettlementPrice], 'Futures move without them, but have no new size until they are given.')
  settlementPrices?: SettlementPrice[] | null;
}

@InputType({ description: 'What was not known by the ex-date.' })
export class CorporateActionCompletionInput implements Completion {
  @MayHave(() => [RootChange], 'Temporary roots that it lacked when it applied. They move as at its ex-date.')
  roots?: RootChange[] | null;

  @MayHave(() => SpinOff, 'The prices or the ratio of a spin-off that was announced with neither.')
  spinOff?: SpinOff | null;

  @MayHave(
    () => DateScalar,
    'When its new strikes start, which may be given ahead of the ratio. By default the date already given, or else the current trading day, and never the ex-date.',
  )
  ratioDate?: IsoDate | null;

  @MayHave(() => [SettlementPrice], 'They add to or replace those already given.')
  settlementPrices?: SettlementPrice[] | null;
}

@ArgsType()
export class CorporateActionsArgs extends PageArgs {
  @MayHave(() => String, 'Only this stock.')
  stockCode?: string | null;

  @MayHave(() => [ActionStateEnum], 'Only these states.')
  state?: ActionState[] | null;
}
