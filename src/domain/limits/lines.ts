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

export function lineOf(family: string, kind: LimitKind, bucket = ''): Line {
  return { family, kind, bucket, key: `${family} ${kind} ${bucket}` };
}
