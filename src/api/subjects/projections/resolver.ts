import { Args, Ctx, Query, Resolver } from 'type-graphql';
import { usageKey } from '../../../domain/limits/usage';
import { findingOf } from '../../../domain/projections/findings';
import { daysOf } from '../../../domain/projections/outlook';
import { mapPage, pageOf, type Page } from '../../../services/paging';
import { projectParty } from '../../../services/projections/projecting';
import { lastRun, listFindings } from '../../../services/projections/survey';
import { Allow, connectionOf, type Context } from '../../kit';
import { usageDayNode } from '../limits/days';
import { PartyFamilyArgs, partyLimitNode } from '../limits/types';
import { LimitProjection, ProjectedBreach, projectedBreachNode, ProjectionArgs, ProjectionRun } from './types';

const LimitProjectionConnection = connectionOf('LimitProjection', () => LimitProjection);
const ProjectedBreachConnection = connectionOf('ProjectedBreach', () => ProjectedBreach);

@Resolver()
export class ProjectionResolver {
  @Allow('VIEWER')
  @Query(() => LimitProjectionConnection, {
    description: "Each of a party's limits over the days ahead, from its positions as they stand. Changes nothing.",
  })
  async limitProjections(
    @Ctx() { app, view }: Context,
    @Args(() => ProjectionArgs) args: ProjectionArgs,
  ): Promise<Page<LimitProjection>> {
    const { horizon, outlooks } = await projectParty(app, await view(), args);
    return mapPage(await pageOf(args, outlooks, usageKey), (outlook) => ({
      ...partyLimitNode(outlook),
      status: outlook.worst.status,
      breach: outlook.breach && projectedBreachNode(findingOf(outlook.breach)),
      days: daysOf(outlook, horizon).map(usageDayNode),
    }));
  }

  @Allow('VIEWER')
  @Query(() => ProjectedBreachConnection, {
    description:
      'The breaches still to come that the last PROJECTION job found in the whole book, soonest first.\n' +
      'An empty list is only as fresh as `lastProjection`.',
  })
  async projectedBreaches(
    @Ctx() { app, view }: Context,
    @Args(() => PartyFamilyArgs) args: PartyFamilyArgs,
  ): Promise<Page<ProjectedBreach>> {
    return mapPage(await listFindings(app, await view(), args), projectedBreachNode);
  }

  @Allow('VIEWER')
  @Query(() => ProjectionRun, {
    nullable: true,
    description: 'The run behind `projectedBreaches`. Null before the first.',
  })
  lastProjection(@Ctx() { app }: Context): Promise<ProjectionRun | null> {
    return lastRun(app);
  }
}
