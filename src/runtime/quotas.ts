export interface QuotaTerms {
  readonly setting: string;
  readonly standard: number;
  readonly canBeRaised?: boolean;
}

/** How much a caller may ask of one API process. They are quotas here, since a limit is the exchange's. */
export const QUOTAS = {
  bodyBytes: { setting: 'HEADROOM_MAX_BODY_BYTES', standard: 32 << 20 },
  /** The readers of files take no more than the standard. */
  uploadBytes: { setting: 'HEADROOM_MAX_UPLOAD_BYTES', standard: 512 << 20, canBeRaised: false },
  tokens: { setting: 'HEADROOM_MAX_TOKENS', standard: 500_000 },
  fields: { setting: 'HEADROOM_MAX_FIELDS', standard: 1000 },
  depth: { setting: 'HEADROOM_MAX_DEPTH', standard: 20 },
  aliases: { setting: 'HEADROOM_MAX_ALIASES', standard: 100 },
  cost: { setting: 'HEADROOM_MAX_COST', standard: 2_000_000 },
  nodes: { setting: 'HEADROOM_MAX_NODES', standard: 200_000 },
  requestsPerSecond: { setting: 'HEADROOM_MAX_REQUESTS_PER_SECOND', standard: 20_000 },
  operationsPerKey: { setting: 'HEADROOM_MAX_OPERATIONS_PER_KEY', standard: 5000 },
  socketsPerKey: { setting: 'HEADROOM_MAX_SOCKETS_PER_KEY', standard: 2000 },
  sockets: { setting: 'HEADROOM_MAX_SOCKETS', standard: 10_000 },
} as const satisfies Record<string, QuotaTerms>;

export type Quota = keyof typeof QUOTAS;
export type Quotas = Readonly<Record<Quota, number>>;
