import { Arg, Args, ArgsType, Ctx, FieldResolver, Int, Query, Resolver, Root } from 'type-graphql';
import { explain, type UsageFlag } from '../../../domain/limits/explanation';
import type { LimitStatus, Usage } from '../../../domain/limits/usage';
import { countByStatus, listUsages, readFlags } from '../../../services/limits/listing';
import { mapPage, type Page } from '../../../services/paging';
import type { UsageOrder } from '../../../store/usages';
import { Allow, connectionOf, enumType, Has, MayHave, Shape, type BatchLoad, type Context } from '../../kit';
import { Explanation } from './explanations';
import { LimitStatusEnum, LimitUsage, PartyFamilyArgs, UsageFlagEnum, usageNode } from './types';

const UsageOrderEnum = enumType<UsageOrder>('LimitUsageOrder', 'The order of a list of usages.', {
  BY_PARTY: 'By party, family and kind. It is stable while fills arrive.',
  WORST_FIRST: 'Breaches, then unknowns, then the most used.',
});

const LimitUsageConnection = connectionOf('LimitUsage', () => LimitUsage);

@ArgsType()
class LimitUsagesArgs extends PartyFamilyArgs {
  @MayHave(() => [LimitStatusEnum], 'Only these statuses.')
  status?: LimitStatus[] | null;

  @MayHave(() => UsageOrderEnum, 'The order of the list.', 'BY_PARTY')
  order?: UsageOrder | null;
}

@Shape('LimitStatusCount', 'How many usages have one status.')
class LimitStatusCount {
  @Has(() => LimitStatusEnum, 'The status.')
  status!: LimitStatus;

  @Has(() => Int, 'How many have it.')
  count!: number;
}

const loadFlags: BatchLoad<Usage, UsageFlag[]> = async ({ app, view }, usages) => readFlags(app, await view(), usages);

@Resolver(() => LimitUsage)
export class LimitResolver {
  @Allow('VIEWER')
  @Query(() => LimitUsageConnection, {
    description: 'Each position limit that a party has positions under. A page may hold up to 1,000.',
  })
  async limitUsages(
    @Ctx() { app, view }: Context,
    @Args(() => LimitUsagesArgs) args: LimitUsagesArgs,
  ): Promise<Page<LimitUsage>> {
    return mapPage(await listUsages(app, await view(), args), usageNode);
  }

  @Allow('VIEWER')
  @Query(() => [LimitStatusCount], { description: 'The number of usages in each status, worst first.' })
  async limitStatusCounts(
    @Ctx() { app, view }: Context,
    @Arg('party', () => String, { nullable: true, description: 'Only this party.' }) party?: string | null,
  ): Promise<LimitStatusCount[]> {
    return countByStatus(app, await view(), { party });
  }

  @FieldResolver(() => [UsageFlagEnum], { description: 'Reasons to look twice at the figure.' })
  flags(@Root() { usage }: LimitUsage, @Ctx() { load }: Context): Promise<UsageFlag[]> {
    return load(loadFlags, usage);
  }

  @FieldResolver(() => Explanation, { description: 'Where the figure comes from.' })
  async explanation(@Root() { usage }: LimitUsage, @Ctx() { view }: Context): Promise<Explanation> {
    return { ...explain(usage, (await view()).schedule), usage };
  }
}
