import { ID, InputType, Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Fixed } from '../../../domain/fixed';
import type { Fate, Match, Remainder } from '../../../domain/market/auction/opening';
import type { OpeningPrice, OpeningRule } from '../../../domain/market/auction/price';
import type { Refusal, ReplayStep } from '../../../domain/market/auction/replay';
import type { EventRequest, OrderRequest, ReplayRequest } from '../../../domain/market/auction/requests';
import type { Phase } from '../../../domain/market/sessions/phases';
import type { Side } from '../../../domain/positions';
import { DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { SideEnum } from '../fills/types';
import { Reading } from '../provenance';
import { TradingPhaseEnum } from './sessions';

export const PREVIOUS_PRICE = "The previous settlement price, or in the afternoon the morning's last trade.";

const OpeningRuleEnum = enumType<OpeningRule>('OpeningRule', 'The rules that choose the opening price, in order.', {
  ONLY_CANDIDATE: 'The highest bid equals the lowest ask.',
  NO_BETTER_ORDER_LEFT: 'No limit order with a better price is left unfilled.',
  MOST_MATCHED: 'The most contracts are matched.',
  LEAST_IMBALANCE: 'Buys and sells differ least.',
  HIGHEST_CROSSED: 'The larger side is largest.',
  NEAREST_PREVIOUS_PRICE: 'It is nearest the previous price.',
  HIGHEST_PRICE: 'It is the highest.',
});

const FateEnum = enumType<Fate>('OrderFate', 'What becomes of an order that is not filled at the open.', {
  STAYS: 'A limit order stays in the book.',
  CONVERTED_AT_OPENING_PRICE: 'An auction order becomes a limit order at the opening price.',
  CONVERTED_AT_BEST_PRICE: "With no opening price, it becomes one at its side's best price.",
  INACTIVE: 'With neither, it becomes inactive.',
});

const ActionEnum = enumType<EventRequest['action']>('AuctionAction', 'What an event of a replay does.', {
  ENTER: 'Enters an order. It needs a side and a quantity.',
  AMEND: 'Changes a price, a quantity or both. Only a cut in quantity keeps its place in time.',
  CANCEL: 'Takes an order out.',
});

const RefusalCodeEnum = enumType<Refusal['code']>('AuctionRefusalCode', 'Why the exchange would refuse an event.', {
  PHASE_FORBIDS: 'The phase does not allow it.',
  OFF_TICK: 'The price is not a multiple of the tick.',
  DUPLICATE_ORDER: 'An order with that id is in the book.',
  UNKNOWN_ORDER: 'No order with that id is in the book.',
  AUCTION_ORDER_PRICED: 'It gives a price to an auction order.',
});

@InputType({ description: 'Orders come in time order. One with no price is an auction order.' })
export class AuctionOrderInput implements OrderRequest {
  @MayHave(() => ID, 'What the answer calls it. By default its place in the list, from 0.')
  id?: string | null;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => Int, 'Contracts.')
  quantity!: number;

  @MayHave(() => DecimalScalar, 'The limit.')
  price?: Decimal | null;
}

@InputType({ description: 'One thing that a trader does in a pre-market opening.' })
class AuctionEventInput implements EventRequest {
  @Has(() => DateTimeScalar, 'When it reaches the exchange.')
  at!: Date;

  @Has(() => ActionEnum, 'What it does.')
  action!: EventRequest['action'];

  @Has(() => ID, 'The order, named by the caller.')
  orderId!: string;

  @MayHave(() => SideEnum, 'For an entry: buy or sell.')
  side?: Side | null;

  @MayHave(() => Int, 'Contracts.')
  quantity?: number | null;

  @MayHave(() => DecimalScalar, 'The limit. An entry with none is an auction order.')
  price?: Decimal | null;
}

@InputType({ description: 'A pre-market opening to rehearse.' })
export class AuctionReplayInput implements ReplayRequest {
  @Has(() => String, 'A future that has one, such as HSIZ6.')
  series!: string;

  @Has(() => [AuctionEventInput], 'In time order. The first settles the date, and whether it is the morning.')
  events!: EventRequest[];

  @MayHave(() => DecimalScalar, PREVIOUS_PRICE)
  previousPrice?: Decimal | null;

  @MayHave(() => Int, 'Draws the cut-offs that are not given. 0 by default.')
  seed?: number | null;

  @MayHave(() => DateTimeScalar, 'The first cut-off.')
  preOpeningEnd?: Date | null;

  @MayHave(() => DateTimeScalar, 'The second cut-off.')
  allocationEnd?: Date | null;
}

@Shape('AuctionMatch', 'A trade at the opening price.')
class AuctionMatch implements Match {
  @Has(() => ID, 'The order that buys.')
  buyOrderId!: string;

  @Has(() => ID, 'The order that sells.')
  sellOrderId!: string;

  @Has(() => Int, 'Contracts.')
  quantity!: number;
}

@Shape('OrderRemainder', 'What is left of an order when trading starts.')
export class OrderRemainder implements Remainder {
  @Has(() => ID, 'The order.')
  orderId!: string;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => Int, 'Contracts not filled.')
  quantity!: number;

  @Has(() => FateEnum, 'What becomes of them.')
  fate!: Fate;

  @MayHave(() => DecimalScalar, 'The limit that they then have. Null if inactive.')
  price!: Fixed | null;
}

@Shape('IndicativePrice', 'The price at which a book would open as it stands.')
class IndicativePrice implements OpeningPrice {
  @Has(() => DecimalScalar, 'The calculated opening price.')
  price!: Fixed;

  @Has(() => Int, 'Contracts matched.')
  quantity!: number;

  @Has(() => Int, 'Buys less sells, of the orders that could trade at the price.')
  imbalance!: number;

  @Has(() => OpeningRuleEnum, 'The rule that left only this price.')
  rule!: OpeningRule;
}

@Shape('OpeningResult', 'How a book opens.')
export class OpeningResult extends IndicativePrice {
  @Has(() => [AuctionMatch], 'In priority order: auction orders, then by price, then by time.')
  matches!: readonly Match[];

  @Has(() => [OrderRemainder], 'The orders not wholly filled, in time order.')
  remainders!: readonly Remainder[];

  @Has(() => Reading, 'The reading of the rules that it rests on.')
  reading!: Reading;
}

@Shape('AuctionRefusal', 'Why the exchange would refuse an event.')
class AuctionRefusal implements Refusal {
  @Has(() => RefusalCodeEnum, 'The kind of refusal.')
  code!: Refusal['code'];

  @Has(() => String, 'The same in words.')
  message!: string;
}

@Shape('AuctionStep', 'What came of one event.')
class AuctionStep implements ReplayStep {
  @Has(() => DateTimeScalar, "The event's time.")
  at!: Date;

  @Has(() => ID, 'Its order.')
  orderId!: string;

  @Has(() => TradingPhaseEnum, 'The phase that it met.')
  phase!: Phase;

  @MayHave(() => AuctionRefusal, 'Null if it was accepted.')
  refusal!: Refusal | null;

  @MayHave(() => IndicativePrice, 'After it. Null while the book does not cross.')
  indicative!: OpeningPrice | null;
}

@Shape('AuctionReplay', 'A rehearsed pre-market opening.')
export class AuctionReplay {
  @Has(() => DateTimeScalar, 'The first cut-off, as given or drawn.')
  preOpeningEnd!: Date;

  @Has(() => DateTimeScalar, 'The second.')
  allocationEnd!: Date;

  @Has(() => [AuctionStep], 'One for each event.')
  steps!: readonly ReplayStep[];

  @MayHave(() => OpeningResult, 'Null if the book does not cross.')
  opening!: OpeningResult | null;

  @Has(() => [OrderRemainder], 'What is left of the orders, with or without an opening price.')
  remainders!: readonly Remainder[];
}
