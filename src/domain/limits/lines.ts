import { remembered } from '../maps';

export const LIMIT_KINDS = [
  'NET_DELTA',
  'MINI_DELTA',
  'SPOT_MONTH_DELTA',
  'BULLISH_CONTRACTS',
  'BEARISH_CONTRACTS',
  'NET_CONTRACTS',
  'SINGLE_MONTH_CONTRACTS',
  'GROSS_MARGIN',
  'NET_MARGIN',
  'NIGHT_NET_MARGIN',
  'UNCLASSIFIED',
] as const;
export type LimitKind = (typeof LIMIT_KINDS)[number];

export const LIMIT_BASES = ['REGULATORY', 'INTERNAL'] as const;
export type LimitBasis = (typeof LIMIT_BASES)[number];

/** One total that a limit is tested on, such as HSI net delta or December's TCH futures. Each party has its own. */
export interface Line {
  readonly family: string;
  readonly kind: LimitKind;
  /** Empty for a limit that has no buckets. */
  readonly bucket: string;
  /** The three above as one map key. */
  readonly key: string;
}

const lines = new Map<string, Line>();

/** Equal lines are mostly one object, so that a map finds their key without reading its text. */
export function lineOf(family: string, kind: LimitKind, bucket = ''): Line {
  const key = `${family} ${kind} ${bucket}`;
  return remembered(lines, key, () => ({ family, kind, bucket, key }));
}
