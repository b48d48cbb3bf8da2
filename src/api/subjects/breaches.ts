import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, ArgsType, Ctx, ID, Info, Mutation, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../domain/decimal';
import type { LimitBasis, LimitKind } from '../../domain/limits/lines';
import { acknowledgeBreach, findBreaches, listBreaches } from '../../services/breaches';
import { mapPage, type Page } from '../../services/paging';
import type { BreachRow } from '../../store/entities/breaches';
import {
  Allow,
  attempt,
  DateTimeScalar,
  DecimalScalar,
  Has,
  MayHave,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';
import { monitoredConnectionOf, readMonitored, type MonitoredPage } from './capital/monitored';
import { Cause } from './events/types';
import { LimitKindEnum, ProductFamily } from './families';
import { BUCKET, LimitBasisEnum, PartyFamilyArgs } from './limits/types';
import { Party } from './parties';

@Shape('Breach', 'One episode over one limit, from its start to its end.')
class Breach {
  @Has(() => ID, 'Its id, which its events carry as `breachId`.')
  id!: string;

  @Has(() => Party, 'The party in breach.')
  party!: Party;

  @MayHave(() => ProductFamily, 'Null for a capital-based limit.')
  family!: ProductFamily | null;

  @Has(() => LimitKindEnum, 'What was measured.')
  kind!: LimitKind;

  @Has(() => LimitBasisEnum, 'Who set the limit.')
  basis!: LimitBasis;

  @MayHave(() => String, BUCKET)
  bucket!: string | null;

  @MayHave(() => DecimalScalar, 'The limit when it opened.')
  limit!: Decimal | null;

  @Has(() => DateTimeScalar, 'When it opened.')
  openedAt!: Date;

  @Has(() => Cause, 'What opened it.')
  cause!: Cause;

  @Has(() => DecimalScalar, 'The largest exposure in it. Of a range, the end nearer zero.')
  peak!: Decimal;

  @Has(() => DateTimeScalar, 'When that was reached.')
  peakAt!: Date;

  @MayHave(() => DateTimeScalar, 'Null while it is open.')
  closedAt!: Date | null;

  @MayHave(() => Cause, 'What closed it.')
  closingCause!: Cause | null;

  @MayHave(() => DateTimeScalar, 'When it was last acknowledged.')
  acknowledgedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that acknowledged it.')
  acknowledgedBy!: string | null;

  @MayHave(() => String, 'The note of that acknowledgement.')
  note!: string | null;
}

const BreachConnection = monitoredConnectionOf('Breach', () => Breach);
const BreachPayload = payloadOf('Breach', { breach: [() => Breach, 'The breach as it now stands.'] });

@ArgsType()
class BreachesArgs extends PartyFamilyArgs {
  @MayHave(() => Boolean, 'Only open ones, or only closed ones.')
  open?: boolean | null;

  @MayHave(() => Boolean, 'Only acknowledged ones, or only the others.')
  acknowledged?: boolean | null;
}

/** Turns the codes of a record's party and family into their nodes. */
export function withPartyAndFamily<T extends { party: string; family: string | null }>(
  record: T,
): Omit<T, 'party' | 'family'> & { party: Party; family: ProductFamily | null } {
  return { ...record, party: { code: record.party }, family: record.family === null ? null : { code: record.family } };
}

@Resolver()
export class BreachResolver {
  @Allow('VIEWER')
  @Query(() => BreachConnection, {
    description: 'Breach episodes, newest first. Those of capital-based limits lag unless the list is `upToDate`.',
  })
  breaches(
    @Ctx() { app, view }: Context,
    @Args(() => BreachesArgs) args: BreachesArgs,
    @Info() info: GraphQLResolveInfo,
  ): Promise<MonitoredPage<Breach>> {
    const read = async (): Promise<Page<Breach>> =>
      mapPage(await listBreaches(app, await view(), args), withPartyAndFamily<BreachRow>);
    return readMonitored(app, info, read, args.family);
  }

  @Allow('VIEWER')
  @Query(() => Breach, {
    nullable: true,
    description: 'One episode. That of a capital-based limit lags while `breaches` is not `upToDate`.',
  })
  async breach(
    @Ctx() { app, view }: Context,
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
  ): Promise<Breach | null> {
    const [breach] = await findBreaches(app, await view(), [id]);
    return breach ? withPartyAndFamily(breach) : null;
  }

  @Allow('OPERATOR')
  @Mutation(() => BreachPayload, { description: 'Records that someone has seen a breach. It does not close it.' })
  breachAcknowledge(
    @Ctx() { app, view }: Context,
    @Arg('id', () => ID, { description: "The breach's id." }) id: string,
    @Arg('note', () => String, { description: 'What is being done about it.' }) note: string,
  ): Promise<Payload<{ breach: Breach }>> {
    return attempt([], async () => ({
      breach: withPartyAndFamily(await acknowledgeBreach(app, await view(), id, note)),
    }));
  }
}
