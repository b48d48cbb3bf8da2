import { Arg, Args, ArgsType, Ctx, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { atPath } from '../../../domain/errors';
import type { SpreadTable } from '../../../domain/market/rules';
import { checkSecurityOrder } from '../../../domain/market/securities/orders';
import { quotationRange } from '../../../domain/market/securities/quotation';
import { Spreads } from '../../../domain/market/securities/spreads';
import type { IsoDate } from '../../../domain/time';
import { listSecurities, termsOf } from '../../../services/market/securities';
import type { Page } from '../../../services/paging';
import { Allow, connectionOf, DateScalar, DecimalScalar, Has, MayHave, PageArgs, type Context } from '../../kit';
import {
  DATE,
  PriceRange,
  QuotationInput,
  Security,
  SecurityOrderInput,
  SecurityOrderVerdict,
  SpreadTableEnum,
  Tick,
} from './security-types';

@ArgsType()
class TickArgs {
  @Has(() => DecimalScalar, "The order's price.")
  price!: Decimal;

  @Has(() => SpreadTableEnum, "The security's spread table.")
  table!: SpreadTable;

  @MayHave(() => DateScalar, DATE)
  date?: IsoDate | null;
}

@ArgsType()
class SecuritiesArgs extends PageArgs {
  @MayHave(() => String, 'Only this security, such as 700.')
  stockCode?: string | null;

  @MayHave(() => DateScalar, 'As they stood on this date. Today by default.')
  date?: IsoDate | null;
}

const SecurityConnection = connectionOf('Security', () => Security);

@Resolver()
export class SecurityResolver {
  @Allow('VIEWER')
  @Query(() => SecurityConnection, { description: 'The imported list of securities, by code.' })
  async securities(
    @Ctx() { app, view }: Context,
    @Args(() => SecuritiesArgs) args: SecuritiesArgs,
  ): Promise<Page<Security>> {
    return listSecurities(app.db, args, args.date ?? (await view()).regime.date);
  }

  @Allow('VIEWER')
  @Query(() => Tick, { description: 'The tick at a price. A price outside the table is an error.' })
  async tick(@Ctx() { view }: Context, @Args(() => TickArgs) { price, table, date }: TickArgs): Promise<Tick> {
    const { regime } = await view();
    return new Spreads(regime.rulebook, table, date ?? regime.date).tickAt(price);
  }

  @Allow('VIEWER')
  @Query(() => PriceRange, { description: 'The lowest buy and the highest sell that the quotation rules allow.' })
  async quotationRange(
    @Ctx() { app, view }: Context,
    @Arg('input', () => QuotationInput, { description: 'The security and its market.' }) input: QuotationInput,
  ): Promise<PriceRange> {
    const { regime } = await view();
    const date = input.date ?? regime.date;
    const terms = await termsOf(app.db, input, date);
    return atPath(['input'], () => quotationRange(regime.rulebook, terms, input, date));
  }

  @Allow('VIEWER')
  @Query(() => SecurityOrderVerdict, {
    description: 'Checks an order against tick, quotation range, order type and nominal price.',
  })
  async securityOrderCheck(
    @Ctx() { app, view }: Context,
    @Arg('order', () => SecurityOrderInput, { description: 'The order and its market.' }) order: SecurityOrderInput,
  ): Promise<SecurityOrderVerdict> {
    const { regime } = await view();
    const date = order.date ?? regime.date;
    const terms = await termsOf(app.db, order, date);
    return atPath(['order'], () => checkSecurityOrder(regime.rulebook, terms, order, date));
  }
}
