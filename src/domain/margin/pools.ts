import { ONE } from '../fixed';
import { entryOf } from '../maps';
import { addHoldings, FLAT, isFlat, type Holding } from '../positions';
import type { SeriesKey } from '../series';
import { compareText } from '../text';
import { addComponents, NO_MARGIN, type CommodityMargin, type Components, type Margin } from './components';
import type { Contract, MarginModel } from './model';
import type { Commodity } from './parameters';
import { Portfolio } from './portfolio';
import { creditsOf, type Directional } from './spreads';

/** A holding of one series, or a change in one. A series may come many times, as from many accounts. */
export interface Held extends Holding {
  readonly series: SeriesKey;
}

/** Positions that are margined together. Neither method's cost grows with the accounts behind them. */
export interface Pool {
  /** Adds a holding, or the difference between a position's new sides and its old, which may be below zero. */
  move(change: Held): void;
  margin(): Margin;
}

/** Longs and shorts offset, within a series and between series. */
export class NetPool implements Pool {
  private readonly nets = new Map<SeriesKey, number>();
  private readonly portfolios = new Map<Commodity, Portfolio>();
  private readonly missing = new MissingSeries();

  constructor(private readonly model: MarginModel) {}

  move(change: Held): void {
    const { series, long, short } = change;
    const contract = this.model.contract(series);
    if (contract === 'NO_ARRAY') this.missing.move(change);
    if (typeof contract === 'string' || long === short) return;
    const from = this.nets.get(series) ?? 0;
    const to = from + long - short;
    if (to === 0) this.nets.delete(series);
    else this.nets.set(series, to);
    const portfolio = entryOf(this.portfolios, contract.commodity, newPortfolio);
    portfolio.move(contract, from, to);
    if (portfolio.isEmpty) this.portfolios.delete(contract.commodity);
  }

  margin(): Margin {
    const risks = new Map<Commodity, Directional>();
    const credits = creditsOf(this.model.creditsAmong(this.portfolios), (commodity) =>
      entryOf(risks, commodity, () => entryOf(this.portfolios, commodity, newPortfolio).directional()),
    );
    const parts = [...this.portfolios].map(([commodity, portfolio]) =>
      converted(commodity, portfolio.components(credits.get(commodity)), this.model),
    );
    return totalOf(parts, this.missing);
  }
}

/** Nothing offsets: each side of each series is margined alone. */
export class GrossPool implements Pool {
  private readonly sums = new Map<Commodity, { contracts: number; components: Components }>();
  private readonly missing = new MissingSeries();

  constructor(private readonly model: MarginModel) {}

  move(change: Held): void {
    const { series, long, short } = change;
    const contract = this.model.contract(series);
    if (contract === 'NO_ARRAY') this.missing.move(change);
    if (typeof contract === 'string') return;
    const sum = entryOf(this.sums, contract.commodity, () => ({ contracts: 0, components: NO_MARGIN }));
    const alone = marginAlone(contract);
    if (long !== 0) sum.components = addComponents(sum.components, alone.long, BigInt(long));
    if (short !== 0) sum.components = addComponents(sum.components, alone.short, BigInt(short));
    sum.contracts += long + short;
  }

  margin(): Margin {
    const held = [...this.sums].filter(([, { contracts }]) => contracts !== 0);
    return totalOf(
      held.map(([commodity, { components }]) => converted(commodity, components, this.model)),
      this.missing,
    );
  }
}

export function netMargin(positions: Iterable<Held>, model: MarginModel): Margin {
  return marginOf(new NetPool(model), positions);
}

export function grossMargin(positions: Iterable<Held>, model: MarginModel): Margin {
  return marginOf(new GrossPool(model), positions);
}

function marginOf(pool: Pool, positions: Iterable<Held>): Margin {
  for (const position of positions) pool.move(position);
  return pool.margin();
}

const newPortfolio = (commodity: Commodity): Portfolio => new Portfolio(commodity);

const marginsAlone = new WeakMap<Contract, Record<keyof Holding, Components>>();

/** Every component of a lone side is in proportion to its quantity, so one contract's margin serves for all. */
function marginAlone(contract: Contract): Record<keyof Holding, Components> {
  let sides = marginsAlone.get(contract);
  if (!sides) {
    const side = (net: number): Components => {
      const portfolio = new Portfolio(contract.commodity);
      portfolio.move(contract, 0, net);
      return portfolio.components();
    };
    marginsAlone.set(contract, (sides = { long: side(1), short: side(-1) }));
  }
  return sides;
}

/** A series stays missing for as long as anyone holds it, even where the pool's sides cancel. */
class MissingSeries {
  private readonly holdings = new Map<SeriesKey, Holding>();

  move(change: Held): void {
    const holding = addHoldings(this.holdings.get(change.series) ?? FLAT, change);
    if (isFlat(holding)) this.holdings.delete(change.series);
    else this.holdings.set(change.series, holding);
  }

  list(): SeriesKey[] {
    return [...this.holdings.keys()].sort(compareText);
  }
}

function converted({ code, currency }: Commodity, components: Components, model: MarginModel): CommodityMargin {
  const rate = model.rateOf(currency);
  const marginInHkd = rate === null ? null : (components.margin * rate) / ONE;
  return { commodity: code, currency, rate, marginInHkd, ...components };
}

function totalOf(commodities: CommodityMargin[], missing: MissingSeries): Margin {
  commodities.sort((a, b) => compareText(a.commodity, b.commodity));
  const known = commodities.reduce((sum, { marginInHkd }) => sum + (marginInHkd ?? 0n), 0n);
  const missingSeries = missing.list();
  const missingRates = [...new Set(commodities.filter(({ rate }) => rate === null).map(({ currency }) => currency))];
  const complete = missingSeries.length === 0 && missingRates.length === 0;
  return { total: complete ? known : null, known, commodities, missingSeries, missingRates };
}
