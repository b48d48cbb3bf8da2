import type { Decimal } from '../decimal';
import { toDecimal, type Fixed } from '../fixed';
import type { SeriesKey } from '../series';

export const COMPONENTS = [
  'scanRisk',
  'spreadCharge',
  'spotCharge',
  'credit',
  'shortOptionTopUp',
  'longOptionRelief',
  'margin',
] as const;

/**
 * margin = scanRisk + spreadCharge + spotCharge - credit + shortOptionTopUp - longOptionRelief. The last two are what
 * the short option minimum adds and what the cap at the value of long options takes off, so components can be added up.
 */
export type Components = Readonly<Record<(typeof COMPONENTS)[number], Fixed>>;

export const NO_MARGIN: Components = {
  scanRisk: 0n,
  spreadCharge: 0n,
  spotCharge: 0n,
  credit: 0n,
  shortOptionTopUp: 0n,
  longOptionRelief: 0n,
  margin: 0n,
};

export function addComponents(sum: Components, added: Components, times = 1n): Components {
  return {
    scanRisk: sum.scanRisk + added.scanRisk * times,
    spreadCharge: sum.spreadCharge + added.spreadCharge * times,
    spotCharge: sum.spotCharge + added.spotCharge * times,
    credit: sum.credit + added.credit * times,
    shortOptionTopUp: sum.shortOptionTopUp + added.shortOptionTopUp * times,
    longOptionRelief: sum.longOptionRelief + added.longOptionRelief * times,
    margin: sum.margin + added.margin * times,
  };
}

/** The components are in the commodity's own currency. */
export interface CommodityMargin extends Components {
  readonly commodity: string;
  readonly currency: string;
  /** HKD for one unit of the currency. */
  readonly rate: Fixed | null;
  readonly marginInHkd: Fixed | null;
}

/** The margin of one pool of positions. Nothing in it is rounded: add pools up first, then use `inCents`. */
export interface Margin {
  /** In HKD. Null while an array or a rate is missing. */
  readonly total: Fixed | null;
  /** The part that could be worked out. It is no lower bound, since what is missing may be a hedge. */
  readonly known: Fixed;
  readonly commodities: readonly CommodityMargin[];
  /** Held series that have no risk array. */
  readonly missingSeries: readonly SeriesKey[];
  /** Currencies that have no exchange rate. */
  readonly missingRates: readonly string[];
}

export function inCents(amount: Fixed): Decimal {
  return toDecimal(amount).toDecimalPlaces(2);
}
