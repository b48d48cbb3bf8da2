import { Args, ArgsType, Ctx, ID, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { businessDateOf, type IsoDate } from '../../../domain/time';
import { listAdjustedSeries } from '../../../services/adjustments/listing';
import { mapPage, type Page } from '../../../services/paging';
import { Allow, connectionOf, DateScalar, DecimalScalar, Has, MayHave, PageArgs, Shape, type Context } from '../../kit';
import { Series, seriesNode } from '../series';
import { CorporateAction } from './action-types';

@Shape('SeriesAdjustment', 'One step in the lineage of a series. The number of contracts stays the same.')
class SeriesAdjustment {
  @Has(() => CorporateAction, 'The action that caused it.')
  action!: object;

  @Has(() => DateScalar, 'It took effect at 03:00 on this date.')
  date!: IsoDate;

  @Has(() => Series, 'The series before.')
  from!: Series;

  @Has(() => Series, 'The series after. Two strikes may round to one.')
  to!: Series;

  @MayHave(() => DecimalScalar, 'Null for the move of a spin-off whose ratio was not yet known.')
  ratio!: Decimal | null;

  @MayHave(() => DecimalScalar, "The old strike, or a future's settlement price if it was given.")
  oldPrice!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The adjusted price. Null if the old one is.')
  newPrice!: Decimal | null;

  @MayHave(
    () => DecimalScalar,
    'Shares in one contract before. Null if an earlier step left it unknown, or left several.',
  )
  oldContractSize!: Decimal | null;

  @MayHave(() => DecimalScalar, 'Shares in one contract after. Null if the old price or size is.')
  newContractSize!: Decimal | null;
}

@ArgsType()
class SeriesAdjustmentsArgs extends PageArgs {
  @MayHave(() => ID, 'Only the steps of this corporate action.')
  action?: string | null;

  @MayHave(() => String, 'Only the steps that led to this HKATS name, or on from it.')
  series?: string | null;
}

const SeriesAdjustmentConnection = connectionOf('SeriesAdjustment', () => SeriesAdjustment);

@Resolver()
export class LineageResolver {
  @Allow('VIEWER')
  @Query(() => SeriesAdjustmentConnection, {
    description:
      'The lineage of the series that the book has had, oldest step first. Give an action, a series or both. A confined key sees the steps that lead to its own positions.',
  })
  async seriesAdjustments(
    @Ctx() context: Context,
    @Args(() => SeriesAdjustmentsArgs) args: SeriesAdjustmentsArgs,
  ): Promise<Page<SeriesAdjustment>> {
    const view = await context.view();
    return mapPage(await listAdjustedSeries(context.app, view, args), ({ move, from, to, ...terms }) => ({
      ...terms,
      date: businessDateOf(move.at),
      ratio: move.ratio,
      from: seriesNode(view.regime.profile(from)),
      to: seriesNode(view.regime.profile(to)),
    }));
  }
}
