import { Arg, Args, ArgsType, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Execution } from '../../../domain/fills';
import { bustFill, correctFill } from '../../../services/fills/amending';
import { findFill, listFills, readBusts } from '../../../services/fills/listing';
import { recordFills } from '../../../services/fills/recording';
import type { Page } from '../../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  Has,
  MayHave,
  payloadOf,
  type BatchLoad,
  type Context,
  type Payload,
} from '../../kit';
import { Account, accountOf } from '../accounts';
import { Fill, FillBust, FillInput, FillsRecordPayload } from './types';
import { AccountSelectionArgs } from '../positions';
import { Series, seriesOf } from '../series';

const FillConnection = connectionOf('Fill', () => Fill);
const FillPayload = payloadOf('Fill', { fill: [() => Fill, 'The busted fill, or the replacement.'] });

@ArgsType()
class BustArgs {
  @Has(() => ID, 'The id of the fill to take back.')
  id!: string;

  @MayHave(() => String, 'Why.')
  reason?: string | null;
}

@ArgsType()
class CorrectionArgs extends BustArgs {
  @Has(() => FillInput, "The fill as it should have been, under a new id. With no time, it keeps the original's.")
  replacement!: FillInput;
}

const loadBust: BatchLoad<string, FillBust | null> = ({ app }, ids) => readBusts(app, ids);

@Resolver(() => Fill)
export class FillResolver {
  @Allow('FEED')
  @Mutation(() => FillsRecordPayload, {
    description:
      'Applies the fills in order and answers once they are durable. One result a fill.\n' +
      'A value of the wrong GraphQL type fails the whole request, and nothing is recorded.',
  })
  async fillsRecord(
    @Ctx() { app, actor }: Context,
    @Arg('fills', () => [FillInput], { description: 'At most 10,000.' }) fills: FillInput[],
  ): Promise<FillsRecordPayload> {
    return { results: await recordFills(app, actor, fills) };
  }

  @Allow('FEED')
  @Mutation(() => FillPayload, { description: 'Takes a fill out of the book. Sending it again changes nothing.' })
  fillBust(
    @Ctx() { app, actor }: Context,
    @Args(() => BustArgs) { id, reason }: BustArgs,
  ): Promise<Payload<{ fill: Fill }>> {
    return attempt([], async () => ({ fill: await bustFill(app, actor, id, reason ?? null) }));
  }

  @Allow('FEED')
  @Mutation(() => FillPayload, {
    description: 'Busts a fill and records its replacement, as one change. Sending it again changes nothing.',
  })
  fillCorrect(
    @Ctx() { app, actor }: Context,
    @Args(() => CorrectionArgs) args: CorrectionArgs,
  ): Promise<Payload<{ fill: Fill }>> {
    return attempt([], async () => ({
      fill: await correctFill(app, actor, args.id, args.replacement, args.reason ?? null),
    }));
  }

  @Allow('VIEWER')
  @Query(() => FillConnection, { description: 'Recorded fills, newest first, busted ones included.' })
  async fills(
    @Ctx() { app, view }: Context,
    @Args(() => AccountSelectionArgs) args: AccountSelectionArgs,
  ): Promise<Page<Fill>> {
    return listFills(app, await view(), args);
  }

  @Allow('VIEWER')
  @Query(() => Fill, { nullable: true, description: 'One fill.' })
  async fill(
    @Ctx() { app, view }: Context,
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
  ): Promise<Fill | null> {
    return findFill(app, await view(), id);
  }

  @FieldResolver(() => Account, { description: 'The account that traded.' })
  account(@Root() { account }: Execution, @Ctx() context: Context): Promise<Account> {
    return accountOf(context, account);
  }

  @FieldResolver(() => Series, { description: 'What was traded.' })
  series(@Root() { series }: Execution, @Ctx() context: Context): Promise<Series> {
    return seriesOf(context, series);
  }

  @FieldResolver(() => FillBust, { nullable: true, description: 'Null while the fill stands.' })
  bust(@Root() { id }: Fill, @Ctx() { load }: Context): Promise<FillBust | null> {
    return load(loadBust, id);
  }
}
