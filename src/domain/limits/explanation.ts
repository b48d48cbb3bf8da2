import { formatFixed, type Fixed } from '../fixed';
import type { Position } from '../positions';
import type { Regime, SeriesProfile } from '../regime';
import { type Confidence, type Provenance } from '../rules/dated';
import type { IsoDate } from '../time';
import type { LimitKind, Line } from './lines';
import type { LimitSchedule } from './schedule';
import type { Counting } from './sheet';
import { postingOf } from './tally';
import type { Term } from './terms';
import { exposureOf, headroomOf, type Usage } from './usage';

export const USAGE_FLAGS = [
  'MISSING_DELTA',
  'STALE_DELTA',
  'UNCLASSIFIED_ROOT',
  'MISSING_LIMIT',
  'MISSING_CALENDAR_YEAR',
  'UNASSIGNED_ACCOUNT',
  'EXERCISE_PENDING',
  'SEVERAL_PARTICIPANTS',
  'ADJUSTMENT_PENDING',
] as const;
export type UsageFlag = (typeof USAGE_FLAGS)[number];

const RULES: Partial<Record<LimitKind, string>> = {
  NET_DELTA: 'Net delta of the whole family, long or short, over all months and weeks.',
  MINI_DELTA: 'Net delta of the mini contracts alone, with futures and options each tested apart.',
  SPOT_MONTH_DELTA: 'Net delta of the contracts in their last days before expiry.',
  BULLISH_CONTRACTS: 'Long calls plus short puts of the class, over all expiries.',
  BEARISH_CONTRACTS: 'Short calls plus long puts of the class, over all expiries.',
  NET_CONTRACTS: 'Long less short futures of the class, over all months.',
  SINGLE_MONTH_CONTRACTS: 'Long plus short futures of the class in one month.',
  UNCLASSIFIED: 'The root is in no loaded family or class, so its limit is not known. Load its class or family.',
};

/** One position's part in a line. */
export interface Contribution {
  readonly position: Position;
  readonly profile: SeriesProfile;
  readonly term: Term;
  /** Null when an input is missing. */
  readonly amount: Fixed | null;
  readonly arithmetic: string;
}

export interface Explanation {
  readonly rule: string;
  readonly effectiveFrom: IsoDate | null;
  readonly source: string | null;
  /** That of the limit itself. */
  readonly confidence: Confidence | null;
  readonly arithmetic: string;
}

/** Null if the position does not count in the line. */
export function contributionOf(position: Position, line: Line, regime: Regime): Contribution | null {
  const profile = regime.profile(position.series);
  const term = profile.terms.find((candidate) => candidate.line.key === line.key);
  if (!term) return null;
  const { amount } = postingOf(term, position);
  const known = term.unpriced === null && line.kind !== 'UNCLASSIFIED';
  return {
    position,
    profile,
    term,
    amount: known ? amount : null,
    arithmetic: spellContribution(position, term, amount),
  };
}

function spellContribution({ long, short }: Position, term: Term, amount: Fixed): string {
  if (term.line.kind === 'UNCLASSIFIED') return `${long} long and ${short} short, under no known rule`;
  const [perLong, perShort, total] = [term.perLong, term.perShort, amount].map(formatFixed);
  if (term.unpriced) return `(${long} long - ${short} short) × a missing delta = between 0 and ${total}`;
  if (term.perShort === -term.perLong) return `(${long} long - ${short} short) × ${perLong} = ${total}`;
  return `${long} long × ${perLong} + ${short} short × ${perShort} = ${total}`;
}

export function explain(usage: Usage, schedule: LimitSchedule): Explanation {
  const rule = schedule.limitOf(usage)?.rule;
  return {
    rule: RULES[usage.line.kind] ?? usage.line.kind,
    effectiveFrom: rule?.from ?? null,
    source: rule?.source ?? null,
    confidence: rule?.confidence ?? null,
    arithmetic: spellUsage(usage),
  };
}

function spellUsage(usage: Usage): string {
  const { tally, limit } = usage;
  const count = tally.positions === 1 ? '1 position' : `${tally.positions} positions`;
  if (usage.line.kind === 'UNCLASSIFIED') return `${count} under no known rule.`;
  const [exposure, headroom] = [exposureOf(usage), headroomOf(usage)];
  const { low, high } = tally.range;
  const sum =
    exposure === null
      ? `The sum of ${count} lies between ${formatFixed(low)} and ${formatFixed(high)}, as ${tally.unpriced?.size} series lack a delta.`
      : `The sum of ${count} is ${formatFixed(exposure)}.`;
  if (tally.positions === 0 && usage.status === 'UNKNOWN')
    return 'No position is held by name, but series that a corporate action should have told apart may have netted.';
  if (limit === null) return `${sum} No limit is in force yet.`;
  if (exposure === null || headroom === null) return `${sum} The limit is ${formatFixed(limit)}.`;
  return `${sum} Headroom is ${formatFixed(limit)} - |${formatFixed(exposure)}| = ${formatFixed(headroom)}.`;
}

/** The distinct readings behind some contributions that no primary text confirms. */
export function unconfirmedReadings(contributions: readonly Contribution[]): Provenance[] {
  const readings = contributions.flatMap(({ term, profile }) => [
    ...term.readings,
    ...(profile.expiry ? [profile.expiry.reading] : []),
  ]);
  const unconfirmed = readings.filter(({ confidence }) => confidence !== 'primary');
  return [...new Map(unconfirmed.map(({ confidence, source }) => [source, { confidence, source }])).values()];
}

/** All but EXERCISE_PENDING, SEVERAL_PARTICIPANTS and ADJUSTMENT_PENDING, which only the live service can know. */
export function flagsOf({ party, line, tally, limit }: Usage, { regime, structure }: Counting): UsageFlag[] {
  const flags: UsageFlag[] = [];
  if (tally.unpriced) flags.push('MISSING_DELTA');
  if (tally.stalePositions > 0) flags.push('STALE_DELTA');
  if (line.kind === 'UNCLASSIFIED') flags.push('UNCLASSIFIED_ROOT');
  else if (limit === null) flags.push('MISSING_LIMIT');
  if (!regime.rulebook.calendar.covers(regime.date)) flags.push('MISSING_CALENDAR_YEAR');
  if (structure.isStandIn(party)) flags.push('UNASSIGNED_ACCOUNT');
  return flags;
}
