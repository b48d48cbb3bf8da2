import { InputType } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { SpreadTable } from '../../../domain/market/rules';
import type {
  SecurityCheck,
  SecurityOrder,
  SecurityOrderType,
  SecurityReasonCode,
  SecurityVerdict,
} from '../../../domain/market/securities/orders';
import type * as quotation from '../../../domain/market/securities/quotation';
import type * as spreads from '../../../domain/market/securities/spreads';
import type { Side } from '../../../domain/positions';
import type { IsoDate } from '../../../domain/time';
import { DateScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { SideEnum } from '../fills/types';
import { Reading } from '../provenance';

export const DATE = 'The date whose rules apply. Today by default.';

export const SpreadTableEnum = enumType<SpreadTable>(
  'SpreadTable',
  'A part of the spread table. It belongs to the security.',
  {
    A: 'Shares, REITs and equity warrants.',
    B: 'Debt, and some funds.',
    D: 'Exchange traded products.',
    E: 'Structured products.',
  },
);

const OrderTypeEnum = enumType<SecurityOrderType>('SecurityOrderType', 'How far an order may reach into the book.', {
  LIMIT: 'To the opposite best price.',
  ENHANCED_LIMIT: 'Up to nine spreads through it.',
});

const ReasonCodeEnum = enumType<SecurityReasonCode>(
  'SecurityOrderReasonCode',
  'Why a securities order would be rejected.',
  {
    OFF_TICK: 'The price is not on the spread table.',
    OUTSIDE_QUOTATION_RANGE: 'It buys too far below the market, or sells too far above it.',
    THROUGH_OPPOSITE_PRICE: 'It goes further through the opposite best price than its type may.',
    FAR_FROM_NOMINAL_PRICE: 'It is too many times the nominal price, or too small a part of it.',
  },
);

const CheckEnum = enumType<SecurityCheck>('SecurityCheck', 'A check that needs market prices.', {
  QUOTATION_RANGE: 'The quotation range.',
  ORDER_TYPE: 'The reach of the order type.',
  NOMINAL_PRICE: 'The nominal price rule.',
});

@Shape('Security', 'A security as HKEX lists it.')
export class Security implements spreads.Security {
  @Has(() => String, 'Five digits.')
  stockCode!: string;

  @MayHave(() => String, 'Its name.')
  name!: string | null;

  @Has(() => SpreadTableEnum, 'Its spread table.')
  spreadTable!: SpreadTable;

  @Has(() => Boolean, 'Whether it is an exchange traded product.')
  exchangeTradedProduct!: boolean;

  @Has(() => Boolean, 'Whether it is a structured product.')
  structuredProduct!: boolean;

  @Has(() => DateScalar, 'The date of the list that said so.')
  effectiveFrom!: IsoDate;
}

@Shape('Tick', 'Where a price stands on a spread table.')
export class Tick implements spreads.Tick {
  @Has(() => DecimalScalar, 'The spread at this price. A band includes its upper bound.')
  size!: Decimal;

  @Has(() => Boolean, 'Whether an order can have this price.')
  onTick!: boolean;

  @MayHave(() => DecimalScalar, 'The next valid price down. Null at the foot of the table.')
  below!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The next valid price up. Null at its top.')
  above!: Decimal | null;

  @Has(() => Reading, 'Where the table comes from.')
  rule!: Reading;
}

@InputType('SecurityQuotesInput', { description: "What is known of a security's market." })
abstract class QuotesInput implements quotation.Quotes {
  @MayHave(() => Boolean, 'Whether it is an exchange traded product. By default, as listed, or true for table D alone.')
  exchangeTradedProduct?: boolean | null;

  @MayHave(() => DecimalScalar, 'The best bid.')
  bestBid?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The best ask.')
  bestAsk?: Decimal | null;

  @MayHave(() => DecimalScalar, "The day's last bid, if there is none now.")
  lastBid?: Decimal | null;

  @MayHave(() => DecimalScalar, "The day's last ask, if there is none now.")
  lastAsk?: Decimal | null;

  @MayHave(() => DecimalScalar, "The previous close. For the day's first quotation, give only this.")
  previousClose?: Decimal | null;

  @MayHave(() => DecimalScalar, "The day's lowest trade.")
  dayLow?: Decimal | null;

  @MayHave(() => DecimalScalar, "The day's highest trade.")
  dayHigh?: Decimal | null;

  @MayHave(() => DateScalar, DATE)
  date?: IsoDate | null;
}

@InputType({ description: 'exchangeTradedProduct defaults to true for table D and to false for the others.' })
export class QuotationInput extends QuotesInput {
  @Has(() => SpreadTableEnum, "The security's spread table.")
  table!: SpreadTable;
}

@Shape('PriceRange', 'How far from the market an order may be.')
export class PriceRange implements quotation.PriceRange {
  @MayHave(() => DecimalScalar, 'Null with no reference price.')
  lowestBuy!: Decimal | null;

  @MayHave(() => DecimalScalar, 'Null with no reference price.')
  highestSell!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The price that the lowest buy is counted from.')
  buyReference!: Decimal | null;

  @MayHave(() => DecimalScalar, 'The price that the highest sell is counted from.')
  sellReference!: Decimal | null;

  @Has(() => [Reading], 'The rules behind it.')
  readings!: readonly Reading[];
}

@InputType({
  description: 'An order in continuous trading, with the market that it meets. Give a stock code or a table.',
})
export class SecurityOrderInput extends QuotesInput implements SecurityOrder {
  @MayHave(() => String, 'A security from the imported list, such as 700.')
  stockCode?: string | null;

  @MayHave(() => SpreadTableEnum, "The security's spread table.")
  table?: SpreadTable | null;

  @MayHave(() => Boolean, 'Whether it is a structured product. By default, as listed, or true for table E alone.')
  structuredProduct?: boolean | null;

  @Has(() => SideEnum, 'Buy or sell.')
  side!: Side;

  @Has(() => DecimalScalar, "The order's price.")
  price!: Decimal;

  @MayHave(() => OrderTypeEnum, 'LIMIT by default.')
  type?: SecurityOrderType | null;

  @MayHave(() => DecimalScalar, "The day's last trade.")
  lastTrade?: Decimal | null;
}

@Shape('SecurityOrderReason', 'One reason why a securities order would be rejected.')
class SecurityOrderReason {
  @Has(() => ReasonCodeEnum, 'The rule that it breaks.')
  code!: SecurityReasonCode;

  @Has(() => String, 'The same in words.')
  message!: string;

  @MayHave(() => DecimalScalar, 'The nearest price that passes every check that was made.')
  nearestPrice!: Decimal | null;
}

@Shape('SecurityCheckNotMade', 'A check that lacked a price.')
class SecurityCheckNotMade {
  @Has(() => CheckEnum, 'The check.')
  check!: SecurityCheck;

  @Has(() => String, 'What it lacked.')
  message!: string;
}

@Shape('SecurityOrderVerdict', 'Whether the exchange would take a securities order.')
export class SecurityOrderVerdict implements SecurityVerdict {
  @Has(() => Boolean, 'True if no check fails. See `unchecked` for those that could not be made.')
  allowed!: boolean;

  @Has(() => [SecurityOrderReason], 'The checks that fail.')
  reasons!: readonly SecurityOrderReason[];

  @Has(() => [SecurityCheckNotMade], 'The checks that could not be made.')
  unchecked!: readonly SecurityCheckNotMade[];

  @MayHave(() => DecimalScalar, 'The nominal price.')
  nominalPrice!: Decimal | null;

  @Has(() => [Reading], 'The rules behind it.')
  readings!: readonly Reading[];
}
