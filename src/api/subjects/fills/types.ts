import { ID, InputType, Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { FillFlag, FillRequest } from '../../../domain/fills';
import type { PositionEffect, Side } from '../../../domain/positions';
import { FLAG_MESSAGES } from '../../../services/fills/admission';
import type * as service from '../../../services/fills/recording';
import { DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';

export const SideEnum = enumType<Side>('Side', 'Buy or sell.', { BUY: 'Buy.', SELL: 'Sell.' });

export const PositionEffectEnum = enumType<PositionEffect>(
  'PositionEffect',
  'Matters only in accounts kept gross. The default is OPEN.',
  {
    OPEN: 'Adds to its own side.',
    CLOSE: 'Reduces the opposite side, and opens whatever is left over.',
  },
);

const FillFlagEnum = enumType<FillFlag>(
  'FillFlag',
  'Something about a recorded fill that deserves a look.',
  FLAG_MESSAGES,
);

const FillOutcomeEnum = enumType<service.FillResult['outcome']>('FillOutcome', 'What became of a fill.', {
  RECORDED: 'It is durable, and counted.',
  DUPLICATE: 'The same fill again. Nothing changed.',
  CONFLICT: 'The same id with other contents. Nothing changed.',
  INVALID: 'It cannot be recorded. The message says why.',
});

/** What a fill and an order both say. */
@InputType({ description: 'A trade.' })
export abstract class TradeInput {
  @Has(() => String, "The account's code.")
  account!: string;

  @Has(() => String, 'An HKATS name, such as HSIZ6.')
  series!: string;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => Int, 'Contracts, at least 1.')
  quantity!: number;

  @MayHave(() => PositionEffectEnum, 'OPEN by default.')
  effect?: PositionEffect | null;

  @MayHave(() => DecimalScalar, 'The price of one contract, as it is quoted.')
  price?: Decimal | null;
}

@InputType({ description: 'A trade that has happened.' })
export class FillInput extends TradeInput implements FillRequest {
  @Has(() => ID, 'Chosen by the caller, and unique for good.')
  id!: string;

  @MayHave(() => DateTimeScalar, 'When it was executed. By default, when it arrives.')
  executedAt?: Date | null;

  @MayHave(
    () => ID,
    "The order that it fills. It uses up that order's reservation if the account, series and side match. A correction that leaves it out keeps the original's.",
  )
  orderId?: string | null;
}

@Shape('FillResult', 'What became of one fill.')
class FillResult implements service.FillResult {
  @Has(() => ID, "The fill's id.")
  id!: string;

  @Has(() => FillOutcomeEnum, 'Whether it was recorded.')
  outcome!: service.FillResult['outcome'];

  @MayHave(() => String, 'Why it was refused or flagged.')
  message!: string | null;

  @Has(() => [FillFlagEnum], 'What deserves a look.')
  flags!: readonly FillFlag[];
}

@Shape('FillsRecordPayload', 'The outcome of recording fills.')
export class FillsRecordPayload {
  @Has(() => [FillResult], 'One for each fill, in order.')
  results!: FillResult[];
}

@Shape('Fill', 'A recorded trade. It is never changed or deleted.')
export class Fill {
  @Has(() => ID, 'The id that its sender chose.')
  id!: string;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => Int, 'Contracts.')
  quantity!: number;

  @Has(() => PositionEffectEnum, 'Whether it opened or closed.')
  effect!: PositionEffect;

  @MayHave(() => DecimalScalar, 'Its price, if one was given.')
  price!: Decimal | null;

  @Has(() => DateTimeScalar, 'When it was executed.')
  executedAt!: Date;

  @Has(() => DateTimeScalar, 'When it became known.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that sent it.')
  recordedBy!: string;

  @MayHave(() => ID, 'The fill that it replaces.')
  corrects!: string | null;

  @MayHave(() => ID, 'The order that it named.')
  orderId!: string | null;

  @Has(() => [FillFlagEnum], 'What deserved a look when it was recorded.')
  flags!: FillFlag[];
}

@Shape('FillBust', 'The taking back of a fill.')
export class FillBust {
  @MayHave(() => ID, 'The fill that replaces it, if this was a correction.')
  correctedBy!: string | null;

  @MayHave(() => String, 'The reason given.')
  reason!: string | null;

  @Has(() => DateTimeScalar, 'When it became known.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that sent it.')
  recordedBy!: string;
}
