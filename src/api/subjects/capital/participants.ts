import { Arg, Args, ArgsType, Ctx, FieldResolver, InputType, Query, Resolver, Root } from 'type-graphql';
import { monitoringReadings } from '../../../domain/capital/readings';
import { lastClosedDay } from '../../../domain/capital/timing';
import type { LimitStatus } from '../../../domain/limits/usage';
import { listAccountMargins, readParticipants, type ParticipantView } from '../../../services/capital/participants';
import { requireParticipant } from '../../../services/capital/selection';
import { whatIf } from '../../../services/capital/what-if';
import { mapPage, pageOf, readPage, type Page } from '../../../services/paging';
import { Allow, connectionOf, DateTimeScalar, Has, MayHave, PageArgs, Shape, type Context } from '../../kit';
import { TradeInput } from '../fills/types';
import { LimitStatusEnum } from '../limits/types';
import { estimateNode } from '../margin/estimates';
import { riskFileNode, RiskParameterFile } from '../margin/risk-files';
import { Party } from '../parties';
import { Reading } from '../provenance';
import { caseNode, RemedialCase } from './cases';
import { CapitalFiguresInput } from './entries';
import { monitoredConnectionOf, UP_TO_DATE, type MonitoredPage } from './monitored';
import {
  AccountMargin,
  CapitalAssessment,
  CapitalClose,
  CapitalTerms,
  CapitalUsage,
  MarginBreakdown,
} from './participant-types';

@Shape('CapitalStanding', 'How a participant stands against its capital-based limits. Every margin is an estimate.')
class CapitalStanding {
  @Has(() => LimitStatusEnum, 'The worst status of its usages.')
  status!: LimitStatus;

  @Has(() => CapitalTerms, 'Its capital and limits.')
  terms!: CapitalTerms;

  @Has(() => [CapitalUsage], 'Gross, net and T+1, in that order.')
  usages!: readonly CapitalUsage[];

  @Has(() => CapitalAssessment, 'What a day close would find now.')
  outlook!: CapitalAssessment;

  @MayHave(
    () => MarginBreakdown,
    'Null if it has held nothing, if margin has not been worked out, or for a confined key.',
  )
  breakdown!: MarginBreakdown | null;
}

@Shape('Participant', 'A clearing participant: a party that clears accounts, and is bound by capital-based limits.')
class Participant extends CapitalStanding {
  @Has(() => Party, 'The party.')
  party!: Party;

  @Has(() => Boolean, UP_TO_DATE)
  upToDate!: boolean;

  @MayHave(
    () => DateTimeScalar,
    'When the monitor last ran. Null before its first pass. If it is then `upToDate`, no capital figure or risk parameter file is loaded.',
  )
  workedOutAt!: Date | null;

  @MayHave(() => RiskParameterFile, 'The file in force.')
  riskParameterFile!: RiskParameterFile | null;

  @Has(() => Boolean, 'The file in force is older than the previous business day.')
  riskParametersAreStale!: boolean;

  @Has(() => CapitalClose, 'Its margins at the latest day close.')
  lastClose!: CapitalClose;

  @MayHave(() => RemedialCase, 'Its remedial case, unless that is cured.')
  openCase!: RemedialCase | null;

  @Has(() => [Reading], 'The readings of the rules that its figures rest on.')
  readings!: Reading[];

  view!: ParticipantView;
}

@Shape('CapitalEffect', 'What some proposed changes would do to one participant.')
class CapitalEffect {
  @Has(() => Party, 'The participant.')
  party!: Party;

  @Has(() => Boolean, UP_TO_DATE)
  upToDate!: boolean;

  @Has(() => CapitalStanding, 'How it stands.')
  before!: CapitalStanding;

  @Has(() => CapitalStanding, 'How it would stand.')
  after!: CapitalStanding;
}

@InputType({ description: 'A trade that has not happened.' })
class MarginTradeInput extends TradeInput {}

@InputType({ description: 'Proposed changes, taken together. At most 1,000 in all.' })
class CapitalWhatIfInput {
  @MayHave(() => [MarginTradeInput], 'Trades, applied in order.')
  trades?: MarginTradeInput[] | null;

  @MayHave(() => [CapitalFiguresInput], 'Changes of capital, multiples or deposits, taken to be in force at once.')
  capital?: CapitalFiguresInput[] | null;
}

@ArgsType()
class ParticipantsArgs extends PageArgs {
  @MayHave(() => [LimitStatusEnum], 'Only those with one of these statuses.')
  status?: LimitStatus[] | null;
}

@ArgsType()
class AccountMarginsArgs extends PageArgs {
  @MayHave(() => String, 'Only this account.')
  account?: string | null;
}

const ParticipantConnection = monitoredConnectionOf('Participant', () => Participant);
const AccountMarginConnection = connectionOf('AccountMargin', () => AccountMargin);
const CloseConnection = connectionOf('CapitalClose', () => CapitalClose);

/** A breakdown shows what the participant's clients hold, and a confined key may not see them. */
function standingNode(view: ParticipantView, { actor }: Context): CapitalStanding {
  const { status, terms, usages, outlook, estimate } = view;
  const { regime } = view.moment.reference;
  const breakdown =
    estimate && !actor.parties
      ? {
          gross: estimateNode(estimate.gross, regime),
          net: estimateNode(estimate.net, regime),
          housePool: estimateNode(estimate.pools.HOUSE_POOL, regime),
          clientPool: estimateNode(estimate.pools.CLIENT_POOL, regime),
        }
      : null;
  return { status, terms, usages, outlook, breakdown };
}

function participantNode(view: ParticipantView, context: Context): Participant {
  const { participant, upToDate, workedOutAt, lastClose, openCase, moment } = view;
  const { regime } = moment.reference;
  const file = moment.records.riskFileOn(regime.date);
  return {
    ...standingNode(view, context),
    view,
    party: { code: participant },
    upToDate,
    workedOutAt,
    riskParameterFile: file && riskFileNode(file, file),
    riskParametersAreStale: file !== null && file.date < regime.previousBusinessDay,
    lastClose,
    openCase: openCase && caseNode(openCase, regime),
    readings: monitoringReadings(regime.rulebook.data, regime.date),
  };
}

@Resolver(() => Participant)
export class ParticipantResolver {
  @Allow('VIEWER')
  @Query(() => ParticipantConnection, { description: 'Every participant with positions or capital, by code.' })
  async participants(
    @Ctx() context: Context,
    @Args(() => ParticipantsArgs) args: ParticipantsArgs,
  ): Promise<MonitoredPage<Participant>> {
    const { views, upToDate } = await readParticipants(context.app, context.actor);
    const wanted = views.filter(({ status }) => args.status?.includes(status) ?? true);
    const page = await pageOf(args, wanted, ({ participant }) => participant);
    return { ...mapPage(page, (view) => participantNode(view, context)), upToDate };
  }

  @Allow('VIEWER')
  @Query(() => Participant, {
    nullable: true,
    description: 'One participant. Null for a party with neither positions nor capital, and an error for no party.',
  })
  async participant(
    @Ctx() context: Context,
    @Arg('code', () => String, {
      nullable: true,
      description: "Its code. The firm's default participant, if none is given.",
    })
    code?: string | null,
  ): Promise<Participant | null> {
    await requireParticipant(context.app, await context.view(), code, 'code');
    const view = (await readParticipants(context.app, context.actor)).views.find(
      ({ participant, moment }) => participant === (code ?? moment.records.settings.defaultParticipant),
    );
    return view ? participantNode(view, context) : null;
  }

  @Allow('VIEWER')
  @Query(() => [CapitalEffect], {
    description:
      'The effect of proposed trades or changes of capital on each participant that they touch. Changes nothing.',
  })
  async capitalWhatIf(
    @Ctx() context: Context,
    @Arg('input', () => CapitalWhatIfInput, { description: 'The changes.' }) input: CapitalWhatIfInput,
  ): Promise<CapitalEffect[]> {
    return (await whatIf(context.app, context.actor, input)).map(({ before, after }) => ({
      party: { code: before.participant },
      upToDate: before.upToDate,
      before: standingNode(before, context),
      after: standingNode(after, context),
    }));
  }

  @FieldResolver(() => AccountMarginConnection, {
    description: 'Its accounts as the monitor last followed them, by what they add to the gross margin, largest first.',
  })
  async accountMargins(
    @Root() { party }: Participant,
    @Ctx() { app, actor, view }: Context,
    @Args(() => AccountMarginsArgs) args: AccountMarginsArgs,
  ): Promise<Page<AccountMargin>> {
    const page = await listAccountMargins(app, actor, party.code, args);
    const { regime, structure } = await view();
    return mapPage(page, ({ account, gross, net, alone, ...treatments }) => ({
      ...treatments,
      account: structure.account(account),
      gross: gross && estimateNode(gross, regime),
      net: net && estimateNode(net, regime),
      alone: estimateNode(alone, regime),
    }));
  }

  @FieldResolver(() => CloseConnection, { description: 'Its margins at each day close, newest first.' })
  closes(
    @Root() { view: { participant, moment } }: Participant,
    @Args(() => PageArgs) request: PageArgs,
  ): Promise<Page<CapitalClose>> {
    const closes = moment.records.closesOf(participant, lastClosedDay(moment.reference.regime.rulebook, moment.now));
    return readPage<CapitalClose>(request, { shape: ['text'], valuesOf: ({ date }) => [date] }, ([before]) =>
      closes.filter(({ date }) => before === undefined || date < before).reverse(),
    );
  }
}
