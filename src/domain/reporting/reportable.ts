import type { Counting } from '../limits/sheet';
import { entryOf } from '../maps';
import type { Position } from '../positions';
import type { Regime, SeriesProfile } from '../regime';
import { alwaysInForce, type RuleValue } from '../rules/dated';
import { contractMonth } from '../series';
import { compareText } from '../text';

export const REPORTING_REASONS = ['LEVEL', 'SIXTY_PERCENT'] as const;
export type ReportingReason = (typeof REPORTING_REASONS)[number];

/** What is counted together for reporting: a stock class's month, or one series of anything else. */
export interface ReportingBucket {
  readonly family: string;
  readonly bucket: string;
  /** The fewest contracts that are reportable. */
  readonly level: RuleValue<number>;
  /** Stock options in a market maker's account are treated as already reported. */
  readonly exemptsMarketMakers: boolean;
}

export interface ReportablePosition extends Omit<ReportingBucket, 'exemptsMarketMakers'> {
  readonly party: string;
  readonly long: number;
  readonly short: number;
  readonly contracts: number;
  readonly reason: ReportingReason;
  /** Omnibus accounts, not broken down by client, whose long or short side alone is reportable. */
  readonly omnibusAccounts: readonly string[];
}

/** Null for a series that has expired, or whose root is unclassified. */
export function reportingBucketOf(
  { series, name, product, expired }: SeriesProfile,
  regime: Regime,
): ReportingBucket | null {
  if (expired || product.type === 'UNCLASSIFIED') return null;
  const { family } = product;
  if (product.type === 'DELTA') {
    return {
      family,
      bucket: name,
      level: alwaysInForce(product.root.reportingLevel, regime.date),
      exemptsMarketMakers: false,
    };
  }
  const { options, futures } = regime.rulebook.data.stocks;
  const bucket = contractMonth(series);
  if (series.kind === 'FUTURES') {
    return { family, bucket, level: alwaysInForce(futures.reportingLevel, regime.date), exemptsMarketMakers: false };
  }
  const above = alwaysInForce(options.reportableAbove, regime.date);
  return { family, bucket, level: { ...above, value: above.value + 1 }, exemptsMarketMakers: true };
}

interface Count {
  long: number;
  short: number;
}

/** Plain contracts by party and reporting bucket. */
export class ReportingSheet {
  private readonly bucketsBySeries = new Map<string, ReportingBucket | null>();
  private readonly bucketsByName = new Map<string, ReportingBucket>();
  private readonly counts = new Map<string, Map<ReportingBucket, Count>>();
  private readonly omnibusCounts = new Map<ReportingBucket, Map<string, Count>>();

  /** With `parties`, only those are counted. */
  constructor(
    private readonly counting: Counting,
    private readonly parties?: ReadonlySet<string>,
  ) {}

  add(position: Position): void {
    const { structure } = this.counting;
    const bucket = this.countedIn(position);
    if (!bucket) return;
    const account = structure.account(position.account);
    for (const party of structure.partiesAbove(account.code)) {
      if (this.parties?.has(party) !== false) addTo(this.counts, party, bucket, position);
    }
    if (account.kind === 'OMNIBUS_CLIENT' && !account.singleClient)
      addTo(this.omnibusCounts, bucket, account.code, position);
  }

  /** Null for a position that is left out of the count. */
  countedIn({ account, series }: Position): ReportingBucket | null {
    const bucket = this.bucketOf(series);
    return bucket?.exemptsMarketMakers && this.counting.structure.account(account).kind === 'MARKET_MAKER'
      ? null
      : bucket;
  }

  /** By party, family and bucket. `reportsAll` says whom the 60% rule has caught. */
  reportable(reportsAll: (party: string, family: string) => boolean): ReportablePosition[] {
    const found: ReportablePosition[] = [];
    for (const [party, counts] of this.counts) {
      for (const [entry, { long, short }] of counts) {
        const { family, bucket, level } = entry;
        const contracts = long + short;
        const reason =
          contracts >= level.value ? 'LEVEL' : contracts > 0 && reportsAll(party, family) ? 'SIXTY_PERCENT' : null;
        if (!reason) continue;
        const omnibusAccounts = reason === 'LEVEL' ? this.largeOmnibusAccounts(party, entry) : [];
        found.push({ party, family, bucket, level, long, short, contracts, reason, omnibusAccounts });
      }
    }
    return found.sort(
      (a, b) => compareText(a.party, b.party) || compareText(a.family, b.family) || compareText(a.bucket, b.bucket),
    );
  }

  private largeOmnibusAccounts(party: string, bucket: ReportingBucket): string[] {
    return [...(this.omnibusCounts.get(bucket) ?? [])]
      .filter(([, { long, short }]) => Math.max(long, short) >= bucket.level.value)
      .map(([account]) => account)
      .filter((account) => this.counting.structure.partiesAbove(account).includes(party));
  }

  /** Series that are counted together share one object, which then serves as the key. */
  private bucketOf(series: string): ReportingBucket | null {
    const { regime } = this.counting;
    return entryOf(this.bucketsBySeries, series, () => {
      const bucket = reportingBucketOf(regime.profile(series), regime);
      return bucket && entryOf(this.bucketsByName, `${bucket.family} ${bucket.bucket}`, () => bucket);
    });
  }
}

function addTo<A, B>(counts: Map<A, Map<B, Count>>, outer: A, inner: B, { long, short }: Position): void {
  const count = entryOf(
    entryOf(counts, outer, () => new Map<B, Count>()),
    inner,
    () => ({ long: 0, short: 0 }),
  );
  count.long += long;
  count.short += short;
}
