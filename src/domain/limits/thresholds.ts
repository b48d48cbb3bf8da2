import type { Decimal } from '../decimal';

/** The share of a limit from which usage is a WARNING. With neither party nor family, it is the firm's. */
export interface WarningThreshold {
  readonly party: string | null;
  readonly family: string | null;
  readonly share: Decimal;
}

export function thresholdKey(party: string | null, family: string | null): string {
  return `${family ?? ''} ${party ?? ''}`;
}

export class Thresholds {
  private readonly shares: ReadonlyMap<string, Decimal>;

  constructor(readonly all: readonly WarningThreshold[] = []) {
    this.shares = new Map(all.map(({ party, family, share }) => [thresholdKey(party, family), share]));
  }

  /** The most specific setting stands: party and family, then party, then family, then the firm's. */
  shareFor(party: string, family: string): Decimal | undefined {
    if (this.shares.size === 0) return undefined;
    return (
      this.exactly(party, family) ?? this.exactly(party, null) ?? this.exactly(null, family) ?? this.exactly(null, null)
    );
  }

  exactly(party: string | null, family: string | null): Decimal | undefined {
    return this.shares.get(thresholdKey(party, family));
  }
}
