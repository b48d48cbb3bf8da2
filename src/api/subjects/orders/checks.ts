import { Arg, Ctx, InputType, Query, Resolver } from 'type-graphql';
import { checkBasket, checkOrder, MAX_LEGS } from '../../../services/orders/checking';
import { Allow, type Context } from '../../kit';
import { TradeInput } from '../fills/types';
import { BasketVerdict, OrderVerdict, verdictNode } from './verdict-types';

@InputType({ description: 'A trade that has not happened yet.' })
export class OrderInput extends TradeInput {}

@Resolver()
export class OrderCheckResolver {
  @Allow('VIEWER')
  @Query(() => OrderVerdict, {
    description:
      'Whether an order fits every limit of every party above its account, if each reserved order that hurts fills too. Changes nothing.',
  })
  async orderCheck(
    @Ctx() { app, actor }: Context,
    @Arg('order', () => OrderInput, { description: "With a price, the exchange's rules are checked too." })
    order: OrderInput,
  ): Promise<OrderVerdict> {
    return verdictNode(await checkOrder(app, actor, order));
  }

  @Allow('VIEWER')
  @Query(() => BasketVerdict, {
    description: 'Checks orders that fill together, such as a spread or a roll, on their net effect. Changes nothing.',
  })
  async basketCheck(
    @Ctx() { app, actor }: Context,
    @Arg('orders', () => [OrderInput], { description: `From 1 to ${MAX_LEGS}, in any accounts and families.` })
    orders: OrderInput[],
  ): Promise<BasketVerdict> {
    return verdictNode(await checkBasket(app, actor, orders));
  }
}
