import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import type { IsoDate } from '../../../domain/time';
import { mapPage, type Page } from '../../../services/paging';
import { listCloses } from '../../../services/reporting/reports';
import {
  Allow,
  connectionOf,
  DateScalar,
  DateTimeScalar,
  Has,
  MayHave,
  PageArgs,
  Shape,
  type Context,
} from '../../kit';
import { ProductFamily } from '../families';
import { familiesInDoubt, IN_DOUBT } from './doubts';

@Shape('DayClose', 'The close of one trading day. It tells a day with nothing to report from one not yet looked at.')
class DayClose {
  @Has(() => DateScalar, 'The trading day.')
  tradingDay!: IsoDate;

  @Has(() => Boolean, 'It waits to be closed, or to be checked against a late change.')
  pending!: boolean;

  @MayHave(() => DateTimeScalar, 'When its reports were first made.')
  closedAt!: Date | null;

  @MayHave(() => DateTimeScalar, 'When they were last checked against the ledger.')
  checkedAt!: Date | null;

  @Has(() => [String], 'Roots that were held but are in no loaded family or class, so that no report covers them.')
  unclassifiedRoots!: readonly string[];
}

const DayCloseConnection = connectionOf('DayClose', () => DayClose);

@Resolver(() => DayClose)
export class DayCloseResolver {
  @Allow('VIEWER', { wholeBook: true })
  @Query(() => DayCloseConnection, { description: 'The trading days that have ended, newest first.' })
  async dayCloses(@Ctx() { app }: Context, @Args(() => PageArgs) args: PageArgs): Promise<Page<DayClose>> {
    return mapPage(await listCloses(app, args), (close) => ({ ...close, pending: close.revision > close.settled }));
  }

  @FieldResolver(() => [ProductFamily], { description: IN_DOUBT })
  familiesInDoubt(@Root() { tradingDay }: DayClose, @Ctx() context: Context): Promise<ProductFamily[]> {
    return familiesInDoubt(context, tradingDay);
  }
}
