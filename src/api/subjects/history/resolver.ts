import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { usageKey } from '../../../domain/limits/usage';
import type { Position } from '../../../domain/positions';
import { listBreachDays, readUsageHistories } from '../../../services/history/days';
import { listLateEntries, listLateEntriesOf, type LateFill } from '../../../services/history/late-entries';
import { listPositionsAsAt, listUsagesAsAt } from '../../../services/history/listing';
import { mapPage, pageOf, type Page } from '../../../services/paging';
import { Allow, connectionOf, PageArgs, type Context } from '../../kit';
import { usageDayNode } from '../limits/days';
import { partyLimitNode, usageNode, UsageSnapshot } from '../limits/types';
import { PositionConnection } from '../positions';
import {
  BreachDay,
  BreachDaysArgs,
  LateEntriesArgs,
  LateEntry,
  LimitHistoriesArgs,
  LimitHistory,
  PositionsAsAtArgs,
  UsagesAsAtArgs,
} from './types';

const UsageSnapshotConnection = connectionOf('UsageSnapshot', () => UsageSnapshot);
const LimitHistoryConnection = connectionOf('LimitHistory', () => LimitHistory);
const BreachDayConnection = connectionOf('BreachDay', () => BreachDay);
const LateEntryConnection = connectionOf('LateEntry', () => LateEntry);

@Resolver(() => BreachDay)
export class HistoryResolver {
  @Allow('VIEWER')
  @Query(() => PositionConnection, { description: 'The positions at a past instant, by account and series.' })
  async positionsAsAt(
    @Ctx() { app, view }: Context,
    @Args(() => PositionsAsAtArgs) args: PositionsAsAtArgs,
  ): Promise<Page<Position>> {
    return listPositionsAsAt(app, await view(), args);
  }

  @Allow('VIEWER')
  @Query(() => UsageSnapshotConnection, {
    description: 'The usages at a past instant, by party, under the limits of the time.',
  })
  async limitUsagesAsAt(
    @Ctx() { app, view }: Context,
    @Args(() => UsagesAsAtArgs) args: UsagesAsAtArgs,
  ): Promise<Page<UsageSnapshot>> {
    return mapPage(await listUsagesAsAt(app, await view(), args), usageNode);
  }

  @Allow('VIEWER')
  @Query(() => LimitHistoryConnection, { description: "Each of a party's limits over a past period, day by day." })
  async limitHistories(
    @Ctx() { app, view }: Context,
    @Args(() => LimitHistoriesArgs) args: LimitHistoriesArgs,
  ): Promise<Page<LimitHistory>> {
    const histories = await readUsageHistories(app, await view(), args);
    return mapPage(await pageOf(args, histories, usageKey), (history) => ({
      ...partyLimitNode(history),
      days: history.days.map(usageDayNode),
    }));
  }

  @Allow('VIEWER')
  @Query(() => BreachDayConnection, {
    description:
      'Every trading day in breach over a period, oldest first, worked out again from all that is now known.\n' +
      'A closed day shows only if a breach opened on it. `breaches` keeps what was reported at the time.',
  })
  async breachDays(
    @Ctx() { app, view }: Context,
    @Args(() => BreachDaysArgs) args: BreachDaysArgs,
  ): Promise<Page<BreachDay>> {
    return mapPage(await listBreachDays(app, await view(), args), (day) => ({
      ...day,
      ...partyLimitNode(day.worst),
      ...usageDayNode(day),
      status: day.worst.status,
      day,
    }));
  }

  @Allow('VIEWER')
  @Query(() => LateEntryConnection, {
    description: 'Back-dated fills, corrections and busts, with when each became known.',
  })
  async lateEntries(
    @Ctx() { app, view }: Context,
    @Args(() => LateEntriesArgs) args: LateEntriesArgs,
  ): Promise<Page<LateFill>> {
    return listLateEntries(app, await view(), args);
  }

  @FieldResolver(() => LateEntryConnection, {
    description: 'The late entries that bear on the day, and that were not known when it began.',
  })
  async changedBy(
    @Root() { day }: BreachDay,
    @Ctx() { app, view }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<LateFill>> {
    return listLateEntriesOf(app, await view(), day, page);
  }
}
