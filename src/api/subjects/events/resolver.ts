import type { GraphQLResolveInfo } from 'graphql';
import {
  Args,
  ArgsType,
  Ctx,
  ID,
  Info,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import type { EventType } from '../../../domain/events';
import type { LimitBasis, LimitKind } from '../../../domain/limits/lines';
import type { LimitStatus } from '../../../domain/limits/usage';
import { followEvents } from '../../../services/breaches';
import { lastEventCursor, listEvents } from '../../../services/event-log';
import { mapPage, type Page } from '../../../services/paging';
import type { LoggedEvent } from '../../../store/events';
import { Allow, DateTimeScalar, DecimalScalar, Has, JsonScalar, MayHave, Shape, type Context } from '../../kit';
import { withPartyAndFamily } from '../breaches';
import { monitoredConnectionOf, readMonitored, type MonitoredPage } from '../capital/monitored';
import { Cause, EventTypeEnum } from './types';
import { LimitKindEnum, ProductFamily } from '../families';
import { BUCKET, LimitBasisEnum, LimitStatusEnum, PartyFamilyArgs } from '../limits/types';
import { Party } from '../parties';

@Shape('BreachEvent', 'One entry of the log. Capital breaches travel in this same log; family is null for them.')
class BreachEvent {
  @Has(() => String, 'Its place in the log. Store it, and resume with it as `after`.')
  cursor!: string;

  @Has(() => EventTypeEnum, 'What happened.')
  type!: EventType;

  @Has(() => DateTimeScalar, "When, by the service's clock.")
  at!: Date;

  @Has(() => Party, 'The party that it concerns.')
  party!: Party;

  @MayHave(() => ProductFamily, 'The family that it concerns.')
  family!: ProductFamily | null;

  @MayHave(() => LimitKindEnum, 'The limit that it concerns.')
  kind!: LimitKind | null;

  @MayHave(() => LimitBasisEnum, 'Who set that limit.')
  basis!: LimitBasis | null;

  @MayHave(() => String, BUCKET)
  bucket!: string | null;

  @MayHave(() => LimitStatusEnum, 'The status after the change.')
  status!: LimitStatus | null;

  @MayHave(() => LimitStatusEnum, 'The status before it. A limit with no positions under it is WITHIN.')
  previousStatus!: LimitStatus | null;

  @MayHave(() => ID, 'The episode that this event belongs to.')
  breachId!: string | null;

  @MayHave(() => DecimalScalar, 'The exposure after the change. Null when an input is missing.')
  exposure!: string | null;

  @MayHave(() => DecimalScalar, 'The limit then.')
  limit!: string | null;

  @Has(() => Cause, 'The change behind it.')
  cause!: Cause;

  @MayHave(() => String, 'For an event that is no change of status: what it says, in words.')
  message!: string | null;

  @MayHave(() => JsonScalar, 'For such an event: its dates and ids.')
  details!: object | null;
}

const BreachEventConnection = monitoredConnectionOf('BreachEvent', () => BreachEvent);

@ArgsType()
class FollowArgs {
  @MayHave(() => String, 'The cursor of the last event handled, or "0" for the start of the log.')
  after?: string | null;

  @MayHave(() => String, 'Only the events of this party.')
  party?: string | null;

  @MayHave(() => String, 'Only the events of this family.')
  family?: string | null;
}

function eventNode(event: LoggedEvent): BreachEvent {
  return { ...withPartyAndFamily(event), cursor: String(event.sequence) };
}

@Resolver()
export class EventResolver {
  @Allow('VIEWER')
  @Query(() => BreachEventConnection, { description: 'The log that the subscription reads, oldest first.' })
  breachEvents(
    @Ctx() { app, view }: Context,
    @Args(() => PartyFamilyArgs) args: PartyFamilyArgs,
    @Info() info: GraphQLResolveInfo,
  ): Promise<MonitoredPage<BreachEvent>> {
    const read = async (): Promise<Page<BreachEvent>> =>
      mapPage(await listEvents(app.db, await view(), args), eventNode);
    return readMonitored(app, info, read, args.family);
  }

  @Allow('VIEWER')
  @Query(() => String, {
    description: 'The end of the log. Take it, read the state, then subscribe after it, to miss nothing.',
  })
  lastEventCursor(@Ctx() { app }: Context): Promise<string> {
    return lastEventCursor(app.db);
  }

  @Allow('VIEWER')
  @Subscription(() => BreachEvent, {
    name: 'breachEvents',
    description: 'Every event after the cursor, then live ones. With no cursor, live ones only.',
    subscribe: ({ context, args }: SubscribeResolverData<unknown, FollowArgs, Context>) =>
      followEvents(context.app, context.actor, args),
  })
  followEvents(@Root() event: LoggedEvent, @Args(() => FollowArgs) _args: FollowArgs): BreachEvent {
    return eventNode(event);
  }
}
