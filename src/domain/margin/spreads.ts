import { magnitude, ONE, type Fixed } from '../fixed';
import type { Commodity, CreditSpread, Leg, Month, Tier } from './parameters';

type Sign = 1n | -1n;

/** Delta that spreads can use up. */
interface Stock<Of> {
  /** The size of what is left with that sign. */
  available(of: Of, sign: Sign): Fixed;
  take(of: Of, sign: Sign, delta: Fixed): void;
}

/** Forms as many spreads as the delta allows, with side A long and then with it short, and gives their number. */
function formSpreads<Of>(legs: readonly Leg<Of>[], stock: Stock<Of>): Fixed {
  let formed = 0n;
  for (const longSide of ['A', 'B']) {
    const signOf = ({ side }: Leg<Of>): Sign => (side === longSide ? 1n : -1n);
    const spreads = legs
      .map((leg) => (stock.available(leg.of, signOf(leg)) * ONE) / leg.ratio)
      .reduce((least, possible) => (possible < least ? possible : least));
    if (spreads === 0n) continue;
    for (const leg of legs) stock.take(leg.of, signOf(leg), (spreads * leg.ratio) / ONE);
    formed += spreads;
  }
  return formed;
}

class MonthlyDeltas implements Stock<Tier> {
  private readonly months: { month: Month; left: Fixed }[];

  constructor(deltas: ReadonlyMap<Month, Fixed>) {
    this.months = [...deltas].map(([month, left]) => ({ month, left })).sort((a, b) => a.month - b.month);
  }

  available(tier: Tier, sign: Sign): Fixed {
    return this.within(tier, sign).reduce((sum, { left }) => sum + left, 0n) * sign;
  }

  take(tier: Tier, sign: Sign, delta: Fixed): void {
    let wanted = delta;
    for (const entry of this.within(tier, sign)) {
      const taken = magnitude(entry.left) < wanted ? magnitude(entry.left) : wanted;
      entry.left -= taken * sign;
      wanted -= taken;
    }
  }

  leftIn(month: Month): Fixed {
    return magnitude(this.months.find((entry) => entry.month === month)?.left ?? 0n);
  }

  private within({ first, last }: Tier, sign: Sign): { left: Fixed }[] {
    return this.months.filter(({ month, left }) => month >= first && month <= last && left > 0n === sign > 0n);
  }
}

/** The scan moves all months together, so what offsets between months, and what is near delivery, is charged apart. */
export function monthCharges(
  { spreads, spotMonths }: Commodity,
  deltas: ReadonlyMap<Month, Fixed>,
): { spreadCharge: Fixed; spotCharge: Fixed } {
  const stock = new MonthlyDeltas(deltas);
  let spreadCharge = 0n;
  if (deltas.size > 1) for (const { rate, legs } of spreads) spreadCharge += formSpreads(legs, stock) * rate;
  let spotCharge = 0n;
  for (const { month, spreadRate, outrightRate } of spotMonths) {
    const outright = stock.leftIn(month);
    spotCharge += (magnitude(deltas.get(month) ?? 0n) - outright) * spreadRate + outright * outrightRate;
  }
  return { spreadCharge, spotCharge };
}

export interface Directional {
  readonly netDelta: Fixed;
  /** The part of the scan risk that comes from the price, not from volatility or time. */
  readonly priceRisk: Fixed;
}

/** What each commodity gets back, in its own currency, for delta that another commodity offsets. */
export function creditsOf(
  spreads: readonly CreditSpread[],
  riskOf: (commodity: Commodity) => Directional,
): Map<Commodity, Fixed> {
  const used = new Map<Commodity, Fixed>();
  const stock: Stock<Commodity> = {
    available(commodity, sign) {
      const held = riskOf(commodity).netDelta * sign;
      return held > 0n ? held - (used.get(commodity) ?? 0n) : 0n;
    },
    take: (commodity, _sign, delta) => used.set(commodity, (used.get(commodity) ?? 0n) + delta),
  };
  const credits = new Map<Commodity, Fixed>();
  for (const { rate, legs } of spreads) {
    const formed = formSpreads(legs, stock);
    if (formed === 0n) continue;
    for (const { of, ratio } of legs) {
      const { netDelta, priceRisk } = riskOf(of);
      const credit = (formed * ratio * rate * priceRisk) / (magnitude(netDelta) * ONE * ONE);
      credits.set(of, (credits.get(of) ?? 0n) + credit);
    }
  }
  return credits;
}
