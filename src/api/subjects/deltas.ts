import { Arg, Args, ArgsType, Ctx, InputType, Int, Mutation, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../domain/decimal';
import type { IsoDate } from '../../domain/time';
import { listDeltas, setDeltas, type DeltaRequest } from '../../services/deltas';
import { mapPage, type Page } from '../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  DateScalar,
  DecimalScalar,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';
import { Series, seriesNode } from './series';

@Shape('Delta', "The exchange's delta of one long contract. For a total-return future, its announced weight.")
class Delta {
  @Has(() => Series, 'The series.')
  series!: Series;

  @Has(() => DecimalScalar, 'The figure.')
  delta!: Decimal;

  @Has(() => DateScalar, 'Its date.')
  date!: IsoDate;

  @Has(() => Boolean, 'It is older than the previous business day.')
  stale!: boolean;
}

@InputType({ description: "One series' delta." })
export class DeltaInput implements DeltaRequest {
  @Has(() => String, 'An HKATS name.')
  series!: string;

  @Has(() => DecimalScalar, 'From 0 to 1 for a call, and from -1 to 0 for a put.')
  delta!: Decimal;

  @MayHave(() => DateScalar, 'The business date by default.')
  date?: IsoDate | null;
}

@ArgsType()
class DeltasArgs extends PageArgs {
  @MayHave(() => String, 'Only this family.')
  family?: string | null;
}

const DeltaConnection = connectionOf('Delta', () => Delta);
const DeltasPayload = payloadOf('DeltasSet', { count: [() => Int, 'How many were stored.'] });

@Resolver()
export class DeltaResolver {
  @Allow('VIEWER')
  @Query(() => DeltaConnection, {
    description: 'The deltas in use: for each live series, the latest dated on or before the business date.',
  })
  async deltas(@Ctx() { app, view }: Context, @Args(() => DeltasArgs) args: DeltasArgs): Promise<Page<Delta>> {
    const { regime } = await view();
    return mapPage(await listDeltas(app, await view(), args), ({ series, value, date }) => ({
      series: seriesNode(regime.profile(series)),
      delta: value,
      date,
      stale: date < regime.previousBusinessDay,
    }));
  }

  @Allow('FEED', { wholeBook: true })
  @Mutation(() => DeltasPayload, {
    description: 'Loads deltas, all or none. Exposures and statuses follow in the same commit.',
  })
  deltasSet(
    @Ctx() { app, actor }: Context,
    @Arg('deltas', () => [DeltaInput], { description: 'Of two for one series and date, the later stands.' })
    deltas: DeltaInput[],
  ): Promise<Payload<{ count: number }>> {
    return attempt(['deltas'], async () => ({ count: await setDeltas(app, actor, deltas) }));
  }
}
