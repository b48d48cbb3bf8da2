import { Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Band } from '../../../domain/market/prices';
import type * as domain from '../../../domain/market/volatility/watch';
import type { VolatilityEventType } from '../../../store/market/volatility-events';
import { DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape } from '../../kit';
import { Reading } from '../provenance';
import { Series } from '../series';

const StatusEnum = enumType<domain.VolatilityStatus>(
  'VolatilityStatus',
  'Where a contract stands under volatility control.',
  {
    NOT_MONITORED: 'It is outside the monitoring hours.',
    AWAITING_TRADE: 'There is no reference: no trade has been posted in this session, or since the last trigger.',
    MONITORING: 'An attempt to trade outside the band starts a cooling-off.',
    COOLING_OFF: 'The band is frozen, and buys above it and sells below it are rejected.',
    TRIGGER_USED: 'The session has had the one trigger that the rules of its date allow.',
  },
);

const SourceEnum = enumType<domain.CoolingOffSource>('CoolingOffSource', 'How a cooling-off is known.', {
  EXCHANGE: "From the exchange's notice.",
  INFERRED: 'From a posted trade outside the band.',
});

const EventTypeEnum = enumType<VolatilityEventType>('VolatilityEventType', 'What happened to a cooling-off.', {
  TRIGGERED: 'It began.',
  REVISED: 'A notice or a late trade changed its times, its band or its source.',
  WITHDRAWN: 'It was inferred, and a notice or a late trade shows that it did not happen.',
  RESUMED: 'It ended. The status says whether monitoring goes on.',
  MONITORING_RESUMED: 'Nothing had traded in it, and a trade has now given a reference.',
});

@Shape('PriceBand', 'The prices within some share of a reference.')
class PriceBand implements Band {
  @Has(() => DecimalScalar, 'The reference price.')
  reference!: Decimal;

  @Has(() => DecimalScalar, 'The lowest price within it.')
  lower!: Decimal;

  @Has(() => DecimalScalar, 'The highest price within it.')
  upper!: Decimal;
}

@Shape('CoolingOff', 'A time in which a contract trades only within a frozen band.')
export class CoolingOff extends PriceBand implements domain.CoolingOff {
  @Has(() => DateTimeScalar, 'When it was triggered.')
  start!: Date;

  @Has(() => DateTimeScalar, 'The first instant after it.')
  end!: Date;

  @Has(() => SourceEnum, 'How it is known.')
  source!: domain.CoolingOffSource;
}

@Shape('MarketTrade', 'A trade that the feed posted.')
class MarketTrade implements domain.Print {
  @Has(() => DateTimeScalar, 'When it was executed.')
  at!: Date;

  @Has(() => DecimalScalar, 'Its price.')
  price!: Decimal;
}

@Shape('VolatilityMoment', 'A contract under volatility control at one instant.')
abstract class Moment {
  @Has(() => Series, 'The contract.')
  series!: Series;

  @Has(() => DateTimeScalar, 'The instant.')
  at!: Date;

  @Has(() => StatusEnum, 'Where it stands then.')
  status!: domain.VolatilityStatus;

  @MayHave(() => PriceBand, 'Its band then, while it is monitored or cooling off.')
  band!: Band | null;
}

@Shape('VolatilityState', 'A contract under volatility control, so far as the posted market data shows.')
export class VolatilityState extends Moment {
  @MayHave(() => CoolingOff, 'The cooling-off that is running.')
  coolingOff!: domain.CoolingOff | null;

  @Has(() => Int, 'Its cooling-offs so far that day.')
  triggers!: number;

  @MayHave(() => MarketTrade, 'The last trade of that day that counts.')
  lastTrade!: domain.Print | null;

  @MayHave(() => PriceBand, "The night session's price limit, once the day session has closed with a trade.")
  nightBand!: Band | null;

  @Has(
    () => Boolean,
    'The feed has said nothing of the last minute of day trading, so the bands may be wrong and a cooling-off may be running.',
  )
  feedIsStale!: boolean;

  @MayHave(() => DateTimeScalar, "The latest trade of any contract, or heartbeat, by that day's close.")
  feedHeardUntil!: Date | null;

  @Has(() => [Reading], 'The rules behind it.')
  readings!: readonly Reading[];
}

@Shape('VolatilityEvent', 'One entry of the log of volatility control. Late data can add one for an earlier instant.')
export class VolatilityEvent extends Moment {
  @Has(() => String, 'Its place in this log. Store it, and resume with it as `after`.')
  cursor!: string;

  @Has(() => EventTypeEnum, 'What happened.')
  type!: VolatilityEventType;

  @Has(() => CoolingOff, 'The cooling-off that it concerns.')
  coolingOff!: domain.CoolingOff;
}
