import { Arg, Ctx, InputType, Int, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { atPath } from '../../../domain/errors';
import type { QuoteTerm } from '../../../domain/market/rules';
import * as fees from '../../../domain/market/securities/fees';
import {
  widestOptionQuote,
  type OptionQuoteRequest,
  type WidestQuote,
} from '../../../domain/market/securities/option-quotes';
import type { IsoDate } from '../../../domain/time';
import { Allow, DateScalar, DecimalScalar, enumType, Has, MayHave, Shape, type Context } from '../../kit';
import { Reading } from '../provenance';
import { DATE } from './security-types';

const QuoteTermEnum = enumType<QuoteTerm>('OptionQuoteTerm', "How far off an option's expiry is, for a market maker.", {
  EXPIRING: 'The spot month, with three business days or fewer left.',
  NEAR: 'Otherwise the spot month, and the next three.',
  QUARTER: 'The next two quarter months.',
  FAR: 'Later months.',
});

@InputType({ description: 'One side of a securities trade.' })
class SettlementFeeInput implements fees.SettledTrade {
  @Has(() => DecimalScalar, 'Its gross value, in HKD.')
  value!: Decimal;

  @MayHave(() => Boolean, 'Whether one participant is on both sides.')
  crossed?: boolean | null;

  @MayHave(() => Boolean, 'Whether it is qualified market making in an exchange traded product.')
  qualifiedMarketMaking?: boolean | null;

  @MayHave(() => DateScalar, DATE)
  date?: IsoDate | null;
}

@Shape('SettlementFee', 'The stock settlement fee for one side.')
class SettlementFee implements fees.SettlementFee {
  @Has(() => DecimalScalar, 'In HKD, to the cent.')
  amount!: Decimal;

  @Has(() => DecimalScalar, 'The share of the value: 0.000042 is 0.0042%.')
  rate!: Decimal;

  @MayHave(() => DecimalScalar, 'The floor, if there is one.')
  minimum!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The ceiling, if there is one.')
  maximum!: Decimal | null;

  @Has(() => [Reading], 'The rules behind it.')
  readings!: readonly Reading[];
}

@InputType({ description: 'A stock option that a market maker must quote.' })
class OptionQuoteInput implements OptionQuoteRequest {
  @Has(() => String, 'Such as TCH400.00X6.')
  series!: string;

  @Has(() => Int, "The class's liquidity level: 1, 2 or 3.")
  liquidityLevel!: number;

  @Has(() => DecimalScalar, 'The bid of the quote.')
  optionBid!: Decimal;

  @Has(() => DecimalScalar, "The stock's best bid.")
  underlyingBid!: Decimal;

  @Has(() => DecimalScalar, "The stock's best ask.")
  underlyingAsk!: Decimal;

  @MayHave(() => DateScalar, DATE)
  date?: IsoDate | null;
}

@Shape('WidestOptionQuote', 'The widest quote that a market maker may give.')
class WidestOptionQuote implements WidestQuote {
  @Has(() => DecimalScalar, 'The most by which its ask may exceed its bid: the lower of the two limits.')
  spread!: Decimal;

  @Has(() => QuoteTermEnum, "The option's term.")
  term!: QuoteTerm;

  @Has(() => DecimalScalar, "One limit, as a share of the option's bid.")
  bidShare!: Decimal;

  @Has(() => DecimalScalar, "The other, as a multiple of the stock's spread.")
  spreadMultiple!: Decimal;

  @Has(() => Boolean, "Whether the figures are the class's own, from a rule file.")
  overridden!: boolean;

  @Has(() => [Reading], 'The rules behind it.')
  readings!: readonly Reading[];
}

@Resolver()
export class ObligationResolver {
  @Allow('VIEWER')
  @Query(() => SettlementFee, { description: 'The stock settlement fee for one side of a trade.' })
  async settlementFee(
    @Ctx() { view }: Context,
    @Arg('input', () => SettlementFeeInput, { description: 'The trade.' }) input: SettlementFeeInput,
  ): Promise<SettlementFee> {
    const { rulebook, date } = (await view()).regime;
    return atPath(['input'], () => fees.settlementFee(rulebook, input, input.date ?? date));
  }

  @Allow('VIEWER')
  @Query(() => WidestOptionQuote, { description: "A stock option market maker's widest quote." })
  async widestOptionQuote(
    @Ctx() { view }: Context,
    @Arg('input', () => OptionQuoteInput, { description: 'The option and its market.' }) input: OptionQuoteInput,
  ): Promise<WidestOptionQuote> {
    const { rulebook, date } = (await view()).regime;
    return atPath(['input'], () => widestOptionQuote(rulebook, input, input.date ?? date));
  }
}
