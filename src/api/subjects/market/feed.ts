import { Arg, Ctx, ID, InputType, Mutation, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { recordNotice, type NoticeRequest } from '../../../services/market/volatility/notices';
import { recordMarketTrades, type TradeRequest, type TradeResult } from '../../../services/market/volatility/trades';
import type { MarketTradeType } from '../../../store/market/trades';
import {
  Allow,
  attempt,
  DateTimeScalar,
  DecimalScalar,
  enumType,
  Has,
  MayHave,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../../kit';
import { CoolingOff } from './volatility-types';

const TradeTypeEnum = enumType<MarketTradeType>(
  'MarketTradeType',
  'How a trade was made. Only a NORMAL one can count.',
  {
    NORMAL: 'In the order book, or at the opening price.',
    BLOCK: 'A block trade.',
    TAILOR_MADE: 'In a tailor-made combination.',
    COMBINATION_AGAINST_COMBINATION: 'Between two combination orders.',
  },
);

const OutcomeEnum = enumType<TradeResult['outcome']>('MarketTradeOutcome', 'What became of a posted trade.', {
  RECORDED: 'It is stored.',
  DUPLICATE: 'It was already stored.',
  CONFLICT: 'Its id was already stored, with other contents.',
  INVALID: 'It was refused. The message says why.',
});

@InputType({
  description: 'A trade in the market, by anyone. One outside the band stands for the attempt that the exchange stops.',
})
class MarketTradeInput implements TradeRequest {
  @Has(() => ID, 'Unique within its series and business date.')
  id!: string;

  @Has(() => String, 'Such as HSIZ6.')
  series!: string;

  @Has(() => DecimalScalar, 'Its price.')
  price!: Decimal;

  @Has(() => DateTimeScalar, "The exchange's time of it.")
  executedAt!: Date;

  @MayHave(() => TradeTypeEnum, 'NORMAL by default.')
  type?: MarketTradeType | null;
}

@Shape('MarketTradeResult', 'What became of one posted trade.')
class MarketTradeResult implements TradeResult {
  @Has(() => ID, "The trade's id.")
  id!: string;

  @Has(() => OutcomeEnum, 'Whether it is stored.')
  outcome!: TradeResult['outcome'];

  @Has(() => Boolean, 'Whether it can be a reference price: it is NORMAL, and was not outside the band.')
  counts!: boolean;

  @MayHave(() => String, 'Why it was refused.')
  message!: string | null;
}

@Shape('MarketTradesRecordPayload', 'What became of the posted trades.')
class MarketTradesRecordPayload {
  @Has(() => [MarketTradeResult], 'One a trade, in order.')
  results!: TradeResult[];
}

@InputType({ description: "The exchange's notice of a cooling-off." })
class CoolingOffInput implements NoticeRequest {
  @Has(() => String, 'Such as HSIZ6.')
  series!: string;

  @Has(() => DateTimeScalar, 'When it was triggered.')
  start!: Date;

  @MayHave(() => DateTimeScalar, 'By default as the rules have it. It ends with the session at the latest.')
  end?: Date | null;

  @Has(() => DecimalScalar, 'The reference price.')
  reference!: Decimal;

  @MayHave(() => DecimalScalar, 'The lower limit. By default it is worked out from the reference.')
  lower?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The upper limit, likewise.')
  upper?: Decimal | null;
}

const CoolingOffPayload = payloadOf('CoolingOff', { coolingOff: [() => CoolingOff, 'The cooling-off as stored.'] });

@Resolver()
export class MarketFeedResolver {
  @Allow('FEED', { wholeBook: true })
  @Mutation(() => MarketTradesRecordPayload, {
    description: 'Posts up to 10,000 market trades. They may be late, or repeated. An empty list is a heartbeat.',
  })
  async marketTradesRecord(
    @Ctx() { app }: Context,
    @Arg('trades', () => [MarketTradeInput], { description: 'Those of one instant are taken in this order.' })
    trades: MarketTradeInput[],
  ): Promise<MarketTradesRecordPayload> {
    return { results: await recordMarketTrades(app, trades) };
  }

  @Allow('FEED', { wholeBook: true })
  @Mutation(() => CoolingOffPayload, { description: 'Posts a notice. It replaces any cooling-off that it overlaps.' })
  coolingOffRecord(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => CoolingOffInput, { description: 'The notice.' }) input: CoolingOffInput,
  ): Promise<Payload<{ coolingOff: CoolingOff }>> {
    return attempt(['input'], async () => ({ coolingOff: await recordNotice(app, actor, input) }));
  }
}
