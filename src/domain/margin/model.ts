import type { Decimal } from '../decimal';
import { ONE, toFixed, type Fixed } from '../fixed';
import { entryOf, groupBy } from '../maps';
import { inForce, type Dated } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { seriesOfKey, type OptionRight, type SeriesKey } from '../series';
import type { IsoDate } from '../time';
import { DELTA_UNIT, HKD, type Commodity, type CreditSpread, type Month, type RiskParameters } from './parameters';

/** One long contract, as the file and the rules together describe it. */
export interface Contract {
  readonly commodity: Commodity;
  readonly month: Month;
  /** In the commodity's array units. */
  readonly losses: readonly bigint[];
  /** Its size against the commodity's standard contract. */
  readonly scaling: Fixed;
  /** Already scaled. */
  readonly delta: Fixed;
  /** Null for a future. */
  readonly right: OptionRight | null;
  /** What an option is worth. Null for a future, and where the rules lack the multiplier. */
  readonly value: Fixed | null;
}

/** Stock options clear at SEOCH, so they are no part of HKCC's margin. */
export type Margined = Contract | 'STOCK_OPTION' | 'NO_ARRAY';

/** Risk parameters made ready for use on one date. It remembers each series, so share one between pools. */
export class MarginModel {
  private readonly contracts = new Map<SeriesKey, Margined>();
  private readonly rates: ReadonlyMap<string, Fixed>;
  private readonly creditsByFirstLeg: ReadonlyMap<Commodity | undefined, (readonly [number, CreditSpread])[]>;

  /** `rates` are HKD for one unit of each currency, and come before the file's own. */
  constructor(
    readonly parameters: RiskParameters,
    readonly rulebook: Rulebook,
    readonly date: IsoDate,
    rates: ReadonlyMap<string, Decimal> = new Map(),
  ) {
    const given = [...rates].map(([currency, rate]) => [currency, toFixed(rate.toDecimalPlaces(20))] as const);
    this.rates = new Map([...parameters.rates, ...given, [HKD, ONE]]);
    this.creditsByFirstLeg = groupBy(parameters.credits.entries(), ([, { legs }]) => legs[0]?.of);
  }

  contract(key: SeriesKey): Margined {
    return this.contracts.get(key) ?? entryOf(this.contracts, key, () => this.describe(key));
  }

  rateOf(currency: string): Fixed | null {
    return this.rates.get(currency) ?? null;
  }

  /** The credits whose every leg is held, in order of priority. */
  creditsAmong(held: ReadonlyMap<Commodity, unknown>): CreditSpread[] {
    if (held.size < 2 || this.creditsByFirstLeg.size === 0) return [];
    return [...held.keys()]
      .flatMap((commodity) => this.creditsByFirstLeg.get(commodity) ?? [])
      .filter(([, { legs }]) => legs.every(({ of }) => held.has(of)))
      .sort(([a], [b]) => a - b)
      .map(([, credit]) => credit);
  }

  private describe(key: SeriesKey): Margined {
    const series = seriesOfKey(key);
    const right = series.kind === 'OPTIONS' ? series.right : null;
    if (right && this.rulebook.productOf(series, this.date).type === 'STOCK') return 'STOCK_OPTION';
    const array = this.parameters.arrays.get(key);
    if (!array) return 'NO_ARRAY';

    const rules = this.rulebook.data.margin.roots[series.root];
    const figure = (rule?: Dated<Decimal>): Fixed | null => {
      const entry = inForce(rule, this.date);
      return entry && toFixed(entry.value);
    };
    const { commodity, month, deltaScaling } = array.maturity;
    const scaling = deltaScaling ?? figure(rules?.deltaScaling) ?? ONE;
    const multiplier = right && figure(rules?.multiplier);
    const price = BigInt(array.price) * (figure(rules?.priceUnit) ?? ONE);
    return {
      commodity,
      month,
      losses: array.losses.map(BigInt),
      scaling,
      delta: (BigInt(array.delta) * scaling) / DELTA_UNIT,
      right,
      value: multiplier === null ? null : (price * multiplier) / ONE,
    };
  }
}
