import { Args, ArgsType, Ctx, Query, Resolver, Root, Subscription, type SubscribeResolverData } from 'type-graphql';
import type { Regime } from '../../../domain/regime';
import {
  followVolatility,
  lastVolatilitySequence,
  listVolatilityEvents,
} from '../../../services/market/volatility/log';
import { listControlled } from '../../../services/market/volatility/state';
import { mapPage, type Page } from '../../../services/paging';
import type * as store from '../../../store/market/volatility-events';
import { Allow, connectionOf, DateTimeScalar, MayHave, PageArgs, type Context } from '../../kit';
import { seriesNode } from '../series';
import { VolatilityEvent, VolatilityState } from './volatility-types';

const ONE_SERIES = 'Only this contract, such as HSIZ6.';

@ArgsType()
class StatesArgs extends PageArgs {
  @MayHave(() => String, ONE_SERIES)
  series?: string | null;

  @MayHave(() => DateTimeScalar, 'Now by default.')
  at?: Date | null;
}

@ArgsType()
class EventsArgs extends PageArgs {
  @MayHave(() => String, ONE_SERIES)
  series?: string | null;

  @MayHave(() => DateTimeScalar, 'Only those from this instant on.')
  since?: Date | null;
}

@ArgsType()
class FollowArgs {
  @MayHave(() => String, 'The cursor of the last event handled, or "0" for the start of the log.')
  after?: string | null;

  @MayHave(() => String, ONE_SERIES)
  series?: string | null;
}

const StateConnection = connectionOf('VolatilityState', () => VolatilityState);
const EventConnection = connectionOf('VolatilityEvent', () => VolatilityEvent);

function eventNode(event: store.VolatilityEvent, regime: Regime): VolatilityEvent {
  return { ...event, cursor: String(event.sequence), series: seriesNode(regime.profile(event.series)) };
}

@Resolver()
export class VolatilityResolver {
  @Allow('VIEWER')
  @Query(() => StateConnection, { description: 'Each contract that volatility control covers, by root and month.' })
  async volatilityStates(
    @Ctx() { app }: Context,
    @Args(() => StatesArgs) args: StatesArgs,
  ): Promise<Page<VolatilityState>> {
    return mapPage(await listControlled(app, args), ({ contract: { profile, control, nightLimit }, ...state }) => ({
      ...state,
      series: seriesNode(profile),
      readings: [...(control?.readings ?? []), ...(nightLimit ? [nightLimit] : [])],
    }));
  }

  @Allow('VIEWER')
  @Query(() => EventConnection, { description: 'The log that the subscription reads, oldest first.' })
  async volatilityEvents(
    @Ctx() { app, view }: Context,
    @Args(() => EventsArgs) args: EventsArgs,
  ): Promise<Page<VolatilityEvent>> {
    const { regime } = await view();
    return mapPage(await listVolatilityEvents(app, args), (event) => eventNode(event, regime));
  }

  @Allow('VIEWER')
  @Query(() => String, { description: 'The end of that log. Take it, read the states, then subscribe after it.' })
  async lastVolatilityCursor(@Ctx() { app }: Context): Promise<string> {
    return String(await lastVolatilitySequence(app));
  }

  @Allow('VIEWER')
  @Subscription(() => VolatilityEvent, {
    name: 'volatilityEvents',
    description: 'Every trigger and resumption after the cursor, then live ones. With no cursor, live ones only.',
    subscribe: ({ context, args }: SubscribeResolverData<unknown, FollowArgs, Context>) =>
      followVolatility(context.app, args),
  })
  async followVolatility(
    @Ctx() { view }: Context,
    @Root() event: store.VolatilityEvent,
    @Args(() => FollowArgs) _args: FollowArgs,
  ): Promise<VolatilityEvent> {
    return eventNode(event, (await view()).regime);
  }
}
