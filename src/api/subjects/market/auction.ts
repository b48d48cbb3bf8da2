import { Arg, Args, ArgsType, Ctx, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { atPath } from '../../../domain/errors';
import type { Opening, Remainder } from '../../../domain/market/auction/opening';
import { openAuction, rehearseAuction } from '../../../domain/market/auction/requests';
import type { Regime } from '../../../domain/regime';
import { Allow, DecimalScalar, Has, MayHave, type Context } from '../../kit';
import {
  AuctionOrderInput,
  AuctionReplay,
  AuctionReplayInput,
  OpeningResult,
  OrderRemainder,
  PREVIOUS_PRICE,
} from './auction-types';

@ArgsType()
class BookArgs {
  @Has(() => [AuctionOrderInput], 'The book, in time order.')
  orders!: AuctionOrderInput[];

  @MayHave(() => DecimalScalar, PREVIOUS_PRICE)
  previousPrice?: Decimal | null;
}

function resultOf(opening: Opening | null, { rulebook }: Regime): OpeningResult | null {
  return opening && { ...opening, reading: rulebook.data.market.openingPrice };
}

@Resolver()
export class AuctionResolver {
  @Allow('VIEWER')
  @Query(() => OpeningResult, {
    nullable: true,
    description: 'How a book opens. Null unless the highest bid reaches the lowest ask.',
  })
  async openingPrice(@Ctx() { view }: Context, @Args(() => BookArgs) args: BookArgs): Promise<OpeningResult | null> {
    return resultOf(openAuction(args.orders, args.previousPrice).opening, (await view()).regime);
  }

  @Allow('VIEWER')
  @Query(() => [OrderRemainder], { description: 'What is left of each order after the open, even if it has no price.' })
  openingRemainders(@Args(() => BookArgs) args: BookArgs): readonly Remainder[] {
    return openAuction(args.orders, args.previousPrice).remainders;
  }

  @Allow('VIEWER')
  @Query(() => AuctionReplay, { description: 'Takes timed events through a pre-market opening. Changes nothing.' })
  async auctionReplay(
    @Ctx() { view }: Context,
    @Arg('input', () => AuctionReplayInput, { description: 'The rehearsal.' }) input: AuctionReplayInput,
  ): Promise<AuctionReplay> {
    const { regime } = await view();
    const replay = atPath(['input'], () => rehearseAuction(regime, input));
    return { ...replay, opening: resultOf(replay.opening, regime) };
  }
}
