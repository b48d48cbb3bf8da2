import { Arg, Ctx, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { Contract } from '../../../domain/market/contract';
import { actionsIn, type AnnouncedPhase, type OrderAction, type Phase } from '../../../domain/market/sessions/phases';
import type { Span } from '../../../domain/market/sessions/timetable';
import type { IsoDate } from '../../../domain/time';
import { readPhases, recordStateMessage, type StateMessage } from '../../../services/market/sessions';
import type { Sql } from '../../../store/sql';
import {
  Allow,
  attempt,
  DateScalar,
  DateTimeScalar,
  DecimalScalar,
  enumType,
  Has,
  MayHave,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../../kit';
import { Reading } from '../provenance';
import { Series, seriesNode } from '../series';

export const TradingPhaseEnum = enumType<Phase | 'UNCERTAIN'>(
  'TradingPhase',
  'What the market is doing for one series.',
  {
    CLOSED: 'No session is running.',
    PRE_OPENING: 'The first phase of a pre-market opening.',
    PRE_OPEN_ALLOCATION: 'Its second phase, which takes only new auction orders.',
    OPEN_ALLOCATION: 'Its last phase, in which orders are matched.',
    DAY_TRADING: 'Continuous trading in the day session (T).',
    BREAK: 'Between the morning and the afternoon.',
    NIGHT_TRADING: 'Continuous trading in the night session (T+1).',
    EXPIRED: 'The series has had its last close.',
    UNCERTAIN: 'A random cut-off falls about now, and no state message has said when.',
  },
);

const AnnouncedPhaseEnum = enumType<AnnouncedPhase>('AnnouncedPhase', 'A phase that starts at a random moment.', {
  PRE_OPEN_ALLOCATION: 'State 5 in HKATS.',
  OPEN_ALLOCATION: 'State 1 in HKATS.',
});

const OrderActionEnum = enumType<OrderAction>('OrderAction', 'Something that a trader can ask of the exchange.', {
  ENTER_LIMIT: 'Enter a limit order.',
  ENTER_AUCTION: 'Enter an auction order, which has no price.',
  AMEND: 'Amend an order.',
  CANCEL: 'Cancel an order.',
});

@Shape('TimeSpan', 'A stretch of time.')
export class TimeSpan implements Span {
  @Has(() => DateTimeScalar, 'Its first instant.')
  start!: Date;

  @Has(() => DateTimeScalar, 'The first instant after it.')
  end!: Date;
}

@Shape('PreMarketOpening', 'The auction before a morning or an afternoon.')
class PreMarketOpening extends TimeSpan {
  @Has(() => TimeSpan, 'The window in which the pre-opening ends.')
  preOpeningEnd!: Span;

  @Has(() => TimeSpan, 'The window in which the pre-open allocation ends.')
  allocationEnd!: Span;
}

@Shape('DaySession', 'The continuous trading of a morning, an afternoon, or a day with no break.')
class DaySession extends TimeSpan {
  @MayHave(() => PreMarketOpening, 'The auction before it.')
  auction!: PreMarketOpening | null;
}

@Shape('MarketState', 'The phase of one series at one instant, with the hours of its day.')
class MarketState {
  @Has(() => Series, 'The series.')
  series!: Series;

  @Has(() => DateTimeScalar, 'The instant.')
  at!: Date;

  @Has(() => DateScalar, 'Its business date. The hours to 03:00 belong to the evening before.')
  date!: IsoDate;

  @Has(() => TradingPhaseEnum, 'The phase.')
  phase!: Phase | 'UNCERTAIN';

  @Has(() => [TradingPhaseEnum], 'The phase, or the two that an UNCERTAIN one may be.')
  possiblePhases!: Phase[];

  @Has(() => [OrderActionEnum], 'What is sure to be allowed.')
  allowedActions!: OrderAction[];

  @MayHave(() => DecimalScalar, 'The step between prices. Null if the rules give none.')
  tick!: Decimal | null;

  @Has(() => [DaySession], "That date's day sessions. There are none on a closed day.")
  day!: readonly DaySession[];

  @MayHave(() => TimeSpan, 'The night session that starts on that date.')
  night!: Span | null;

  @Has(() => [Reading], 'The rules behind the hours.')
  readings!: readonly Reading[];
}

@InputType({ description: "The exchange's word of when a phase began." })
class MarketStateInput implements StateMessage {
  @Has(() => String, 'Any future of the root, such as HSIZ6. The message holds for all its months.')
  series!: string;

  @Has(() => AnnouncedPhaseEnum, 'The phase that began.')
  phase!: AnnouncedPhase;

  @Has(() => DateTimeScalar, 'When. It must be within the window of that cut-off.')
  at!: Date;
}

const MarketStatePayload = payloadOf('MarketState', { marketState: [() => MarketState, 'The state at that instant.'] });

async function stateOf(sql: Sql, contract: Contract, at: Date): Promise<MarketState> {
  const { profile, timetable, date, ladder } = contract;
  const phases = await readPhases(sql, contract, at);
  return {
    ...timetable,
    series: seriesNode(profile),
    at,
    date,
    phase: phases.length > 1 ? 'UNCERTAIN' : (phases[0] as Phase),
    possiblePhases: phases,
    allowedActions: actionsIn(phases),
    tick: ladder?.lowest ?? null,
  };
}

@Resolver()
export class SessionResolver {
  @Allow('VIEWER')
  @Query(() => MarketState, {
    description: 'The phase of a series, and what it allows. Past the calendar it is an error.',
  })
  async marketState(
    @Ctx() { app, view }: Context,
    @Arg('series', () => String, { description: 'Such as HSIZ6.' }) series: string,
    @Arg('at', () => DateTimeScalar, { nullable: true, description: 'Now by default.' }) at?: Date | null,
  ): Promise<MarketState> {
    const { regime } = await view();
    const instant = at ?? app.clock.now();
    return stateOf(app.db, Contract.named(regime, series, instant), instant);
  }

  @Allow('FEED', { wholeBook: true })
  @Mutation(() => MarketStatePayload, { description: 'Records a state message, which settles a random cut-off.' })
  marketStateRecord(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => MarketStateInput, { description: 'The message.' }) input: MarketStateInput,
  ): Promise<Payload<{ marketState: MarketState }>> {
    return attempt(['input'], async () => ({
      marketState: await stateOf(app.db, await recordStateMessage(app, actor, input), input.at),
    }));
  }
}
