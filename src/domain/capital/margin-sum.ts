import { addComponents, NO_MARGIN, type CommodityMargin, type Margin } from '../margin/components';
import { compareText } from '../text';

/** Each part has the number of margins that hold it, so that it goes when the last of them is taken out. */
export interface MarginSumState {
  readonly commodities: readonly (readonly [code: string, { count: number; sum: CommodityMargin }])[];
  readonly missingSeries: readonly (readonly [series: string, count: number])[];
}

/** Margins added up, commodity by commodity. One that was added can be taken out again, exactly. */
export class MarginSum {
  private readonly commodities: Map<string, { count: number; sum: CommodityMargin }>;
  private readonly missingSeries: Map<string, number>;

  constructor(state?: MarginSumState) {
    this.commodities = new Map(state?.commodities);
    this.missingSeries = new Map(state?.missingSeries);
  }

  get state(): MarginSumState {
    return { commodities: [...this.commodities], missingSeries: [...this.missingSeries] };
  }

  add({ commodities, missingSeries }: Margin, times: 1 | -1 = 1): this {
    const sign = BigInt(times);
    for (const part of commodities) {
      const { commodity, currency, rate } = part;
      const earlier = this.commodities.get(commodity);
      const count = (earlier?.count ?? 0) + times;
      const marginInHkd = part.marginInHkd === null ? null : (earlier?.sum.marginInHkd ?? 0n) + part.marginInHkd * sign;
      const sum = { commodity, currency, rate, marginInHkd, ...addComponents(earlier?.sum ?? NO_MARGIN, part, sign) };
      if (count === 0) this.commodities.delete(commodity);
      else this.commodities.set(commodity, { count, sum });
    }
    for (const series of missingSeries) addCount(this.missingSeries, series, times);
    return this;
  }

  /** The sum with some further margins, which it does not keep. */
  plus(...margins: Margin[]): Margin {
    const all = margins.reduce((sum, margin) => sum.add(margin), new MarginSum(this.state));
    const commodities = [...all.commodities.values()]
      .map(({ sum }) => sum)
      .sort((a, b) => compareText(a.commodity, b.commodity));
    const known = commodities.reduce((sum, { marginInHkd }) => sum + (marginInHkd ?? 0n), 0n);
    const missingSeries = [...all.missingSeries.keys()].sort(compareText);
    const missingRates = [...new Set(commodities.flatMap(({ rate, currency }) => (rate === null ? [currency] : [])))];
    const complete = missingSeries.length === 0 && missingRates.length === 0;
    return { total: complete ? known : null, known, commodities, missingSeries, missingRates };
  }
}

/** A count of zero has no entry. */
export function addCount(counts: Map<string, number>, key: string, change: number): void {
  const count = (counts.get(key) ?? 0) + change;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}
