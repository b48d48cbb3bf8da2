import { formatFixed, magnitude, type Fixed } from '../fixed';
import type { LimitKind } from '../limits/lines';
import type { LimitSchedule } from '../limits/schedule';
import { ExposureSheet, type Counting } from '../limits/sheet';
import type { Position } from '../positions';
import { compareText } from '../text';
import type { IsoDate } from '../time';

/** A party that is over a limit to come, with its positions as they stand or once the earlier series have expired. */
export interface TierExcess {
  readonly party: string;
  readonly family: string;
  readonly kind: LimitKind;
  readonly bucket: string | null;
  readonly limit: string;
  readonly exposure: string;
  readonly excess: string;
  readonly lastingExposure: string;
  readonly lastingExcess: string;
}

export const excessKey = ({ party, family, kind, bucket }: TierExcess): string =>
  JSON.stringify([party, family, kind, bucket]);

/** Sets today's positions against the limits of a later date. */
export class ExcessSheet {
  private readonly held = new ExposureSheet();
  private readonly lasting = new ExposureSheet();

  constructor(
    private readonly counting: Counting,
    private readonly effectiveFrom: IsoDate,
  ) {}

  add(position: Position): void {
    this.held.add(position, this.counting);
    const { expiry } = this.counting.regime.profile(position.series);
    if (!expiry || expiry.date >= this.effectiveFrom) this.lasting.add(position, this.counting);
  }

  /** An expiry can raise a net figure as well as lower it, so a party is listed if either one is over. */
  excessesUnder(schedule: LimitSchedule): TierExcess[] {
    const found: TierExcess[] = [];
    for (const party of this.held.parties) {
      for (const { line, tally } of this.held.entriesOf(party)) {
        const [{ value: limit }] = schedule.limitsOn(party, line);
        const lasting = this.lasting.find(party, line)?.tally.known ?? 0n;
        if (limit === null || (magnitude(tally.known) <= limit && magnitude(lasting) <= limit)) continue;
        const excessOf = (exposure: Fixed): string =>
          magnitude(exposure) > limit ? formatFixed(magnitude(exposure) - limit) : '0';
        found.push({
          party,
          family: line.family,
          kind: line.kind,
          bucket: line.bucket || null,
          limit: formatFixed(limit),
          exposure: formatFixed(tally.known),
          excess: excessOf(tally.known),
          lastingExposure: formatFixed(lasting),
          lastingExcess: excessOf(lasting),
        });
      }
    }
    return found.sort((a, b) => compareText(excessKey(a), excessKey(b)));
  }
}
