import { Args, ArgsType, Ctx, FieldResolver, Int, Query, Resolver, Root } from 'type-graphql';
import type * as domain from '../../domain/positions';
import { listPendingExercises } from '../../services/limits/listing';
import { pageOf, type Page } from '../../services/paging';
import { listPositions } from '../../services/positions/listing';
import type { PendingExercise as StoredExercise } from '../../store/exercises';
import { Allow, connectionOf, DateTimeScalar, Has, MayHave, PageArgs, Shape, type Context } from '../kit';
import { Account, accountOf } from './accounts';
import { Series, seriesOf } from './series';

@Shape('Position', "One account's holding of one series.")
export class Position {
  @Has(() => Int, 'Contracts held long.')
  long!: number;

  @Has(() => Int, 'Contracts held short.')
  short!: number;
}

export const PositionConnection = connectionOf('Position', () => Position);

@ArgsType()
export class AccountSelectionArgs extends PageArgs {
  @MayHave(() => String, 'Only this account.')
  account?: string | null;

  @MayHave(() => String, 'Only what counts for this party: its own accounts, and those beneath it.')
  party?: string | null;
}

@ArgsType()
export class PositionsArgs extends AccountSelectionArgs {
  @MayHave(() => String, 'Only this family.')
  family?: string | null;
}

@Resolver(() => Position)
export class PositionResolver {
  @Allow('VIEWER')
  @Query(() => PositionConnection, { description: 'Open positions, by account and series.' })
  async positions(
    @Ctx() { app, view }: Context,
    @Args(() => PositionsArgs) args: PositionsArgs,
  ): Promise<Page<Position>> {
    return listPositions(app, await view(), args);
  }

  @FieldResolver(() => Account, { description: 'The account that holds it.' })
  account(@Root() { account }: domain.Position, @Ctx() context: Context): Promise<Account> {
    return accountOf(context, account);
  }

  @FieldResolver(() => Series, { description: 'What is held.' })
  series(@Root() { series }: domain.Position, @Ctx() context: Context): Promise<Series> {
    return seriesOf(context, series);
  }
}

@Shape(
  'PendingExercise',
  'Futures that an expired option on futures is expected to have become. That it does so is assumed.',
)
class PendingExercise {
  @Has(() => Int, 'The futures expected: positive for long, negative for short.')
  quantity!: number;

  @Has(() => Boolean, 'False if the option had no delta, so that it may have lapsed.')
  certain!: boolean;

  @Has(() => DateTimeScalar, 'When the option expired.')
  expiredAt!: Date;
}

const PendingExerciseConnection = connectionOf('PendingExercise', () => PendingExercise);

@Resolver(() => PendingExercise)
export class PendingExerciseResolver {
  @Allow('VIEWER')
  @Query(() => PendingExerciseConnection, {
    description: 'Expected futures for which neither fills nor a newer snapshot have come. They are not counted.',
  })
  async pendingExercises(
    @Ctx() { app, view }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<PendingExercise>> {
    return pageOf(page, await listPendingExercises(app, await view()), ({ account, option }) => `${account} ${option}`);
  }

  @FieldResolver(() => Account, { description: 'The account that held the option.' })
  account(@Root() { account }: StoredExercise, @Ctx() context: Context): Promise<Account> {
    return accountOf(context, account);
  }

  @FieldResolver(() => Series, { description: 'The option that expired.' })
  option(@Root() { option }: StoredExercise, @Ctx() context: Context): Promise<Series> {
    return seriesOf(context, option);
  }

  @FieldResolver(() => Series, { description: 'The future that is expected.' })
  future(@Root() { future }: StoredExercise, @Ctx() context: Context): Promise<Series> {
    return seriesOf(context, future);
  }
}
