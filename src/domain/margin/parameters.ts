import type { Fixed } from '../fixed';
import type { SeriesKey } from '../series';
import type { IsoDate } from '../time';

export const SCENARIOS = 16;
export const HKD = 'HKD';

/** The clearing house's risk parameters for one business date. */
export interface RiskParameters {
  readonly date: IsoDate;
  /** False for a file made before the day's settlement prices were known. */
  readonly settled: boolean;
  /** When the clearing house made it, if it says. This tells the editions of one date apart. */
  readonly createdAt: Date | null;
  readonly commodities: readonly Commodity[];
  readonly arrays: ReadonlyMap<SeriesKey, RiskArray>;
  /** In order of priority. */
  readonly credits: readonly CreditSpread[];
  /** HKD for one unit of each currency that the file gives a rate for. */
  readonly rates: ReadonlyMap<string, Fixed>;
}

/** A combined commodity: the products on one underlying, margined together. Its rates are whole units of its currency. */
export interface Commodity {
  readonly code: string;
  readonly currency: string;
  /** What 1 in one of its risk arrays stands for: ten to its risk exponent. Its rates already include this. */
  readonly arrayUnit: bigint;
  /** In order of priority. */
  readonly spreads: readonly MonthSpread[];
  readonly spotMonths: readonly SpotMonth[];
  readonly shortOptionRate: bigint;
  /** Whether the minimum counts the greater of short calls and short puts, or their sum. */
  readonly shortOptionCount: 'GREATER' | 'SUM';
}

/** `YYYYMM`. */
export type Month = number;

export interface Tier {
  readonly first: Month;
  readonly last: Month;
}

/** A spread forms where the legs of side A have one sign of delta, and those of side B the other. */
export interface Leg<Of> {
  readonly of: Of;
  /** The delta that one spread takes. */
  readonly ratio: Fixed;
  readonly side: 'A' | 'B';
}

export interface MonthSpread {
  readonly rate: bigint;
  readonly legs: readonly Leg<Tier>[];
}

export interface CreditSpread {
  /** The share of the legs' price risk that is given back. */
  readonly rate: Fixed;
  readonly legs: readonly Leg<Commodity>[];
}

export interface SpotMonth {
  readonly month: Month;
  readonly spreadRate: bigint;
  readonly outrightRate: bigint;
}

/** What the series of one product and expiry share. */
export interface Maturity {
  readonly commodity: Commodity;
  /** Where its delta falls: for an option on futures, the future's month. */
  readonly month: Month;
  /** Null where the file has no record B for it. */
  readonly deltaScaling: Fixed | null;
}

/** One long contract of a series, in the file's own scaled integers. */
export interface RiskArray {
  readonly maturity: Maturity;
  /** The loss in each scenario, in the commodity's array units. */
  readonly losses: readonly number[];
  /** The composite delta, in ten-thousandths. */
  readonly delta: number;
  /** The settlement price, in the root's price units. */
  readonly price: number;
}

export const DELTA_UNIT = 10_000n;
