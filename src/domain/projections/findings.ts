import { formatFixed } from '../fixed';
import { lineOf, type LimitBasis, type LimitKind } from '../limits/lines';
import { exposureOf, usageKey } from '../limits/usage';
import { compareText } from '../text';
import type { IsoDate } from '../time';
import { grouped, lineInWords } from '../wording';
import type { ProjectedCauseType } from './causes';
import type { ProjectedBreach } from './outlook';

/** A projected breach as it is stored and shown. Decimals are text. */
export interface Finding {
  readonly party: string;
  readonly family: string;
  readonly kind: LimitKind;
  readonly bucket: string;
  readonly basis: LimitBasis;
  readonly date: IsoDate;
  readonly at: Date;
  readonly cause: ProjectedCauseType;
  readonly certain: boolean;
  readonly exposure: string | null;
  readonly limit: string;
  readonly unwind: string;
  readonly peakUnwind: string;
  readonly unwindBy: IsoDate;
  readonly message: string;
}

export function findingOf(breach: ProjectedBreach): Finding {
  const { usage, date, at, cause, reason, certain, unwindBy } = breach;
  const { party, basis, line } = usage;
  const { family, kind, bucket } = line;
  const exposure = exposureOf(usage);
  const [limit, unwind] = [formatFixed(usage.limit ?? 0n), formatFixed(breach.unwind)];
  const verb = certain ? (cause === 'ALREADY_OVER' ? 'is' : 'will be') : 'may be';
  const name = `${basis === 'INTERNAL' ? 'internal ' : ''}${lineInWords(line)} limit of ${grouped(usage.limit ?? 0n)}`;
  const amount = `${exposure === null ? 'A delta is missing. To be sure, unwind' : 'Unwind'} ${grouped(breach.unwind)}`;
  return {
    ...{ party, family, kind, bucket, basis, date, at, cause, certain, limit, unwind, unwindBy },
    exposure: exposure === null ? null : formatFixed(exposure),
    peakUnwind: formatFixed(breach.peakUnwind),
    message: `${party} ${verb} over its ${name} on ${date}, as ${reason}. ${amount} by ${unwindBy}.`,
  };
}

function findingKey({ party, family, kind, bucket, basis }: Finding): string {
  return usageKey({ party, basis, line: lineOf(family, kind, bucket) });
}

export function soonestFirst(a: Finding, b: Finding): number {
  return a.at.getTime() - b.at.getTime() || compareText(findingKey(a), findingKey(b));
}

/** What one projection of the whole book came to. */
export interface Survey {
  readonly lastDate: IsoDate;
  /** The breaches that have not begun. */
  readonly findings: readonly Finding[];
  /** By `usageKey`: the limits that are, or may be, passed already, and those that cannot be called clear. */
  readonly unsettled: ReadonlyMap<string, 'BREACH' | 'UNKNOWN'>;
}

export interface Comparison {
  readonly standing: Finding[];
  /** Those that are new, or that have moved to another time or become certain. */
  readonly raised: Finding[];
  readonly cleared: Finding[];
}

/** An earlier finding is cleared only when it is known not to hold. One that has come true is the live log's to tell. */
export function compareFindings(earlier: readonly Finding[], { lastDate, findings, unsettled }: Survey): Comparison {
  const known = new Map(earlier.map((finding) => [findingKey(finding), finding]));
  const raised = findings.filter((finding) => {
    const old = known.get(findingKey(finding));
    return old?.at.getTime() !== finding.at.getTime() || (finding.certain && !old.certain);
  });
  for (const finding of findings) known.delete(findingKey(finding));

  const standing = [...findings];
  const cleared: Finding[] = [];
  for (const [key, finding] of known) {
    const status = unsettled.get(key);
    if (status === 'BREACH') continue;
    if (finding.date > lastDate) standing.push(finding);
    else if (status === 'UNKNOWN') standing.push({ ...finding, certain: false });
    else cleared.push(finding);
  }
  return { standing, raised, cleared };
}
