import type { Decimal } from '../decimal';
import type { Cause, CauseType } from '../events';
import { groupBy } from '../maps';
import type { RuleValue } from '../rules/dated';
import type { IsoDate } from '../time';
import { grouped } from '../wording';
import type { LimitBasis, LimitKind, Line } from './lines';

/** What an override binds if it names no kind: a family's limit over all months. */
export const MAIN_KINDS: readonly LimitKind[] = [
  'NET_DELTA',
  'BULLISH_CONTRACTS',
  'BEARISH_CONTRACTS',
  'NET_CONTRACTS',
];

/** An approved excess (REGULATORY), or a limit of the firm's own (INTERNAL). */
export interface Override {
  readonly id: number;
  readonly basis: LimitBasis;
  /** Null for an internal limit on every party. */
  readonly party: string | null;
  readonly family: string;
  readonly kind: LimitKind | null;
  /** The whole limit, not the excess alone. */
  readonly limit: Decimal;
  readonly effectiveFrom: IsoDate;
  /** Its last date. Null for an internal limit with no end. */
  readonly effectiveUntil: IsoDate | null;
  readonly reference: string;
  readonly section4A: boolean;
}

export function isInForce({ effectiveFrom, effectiveUntil }: Override, date: IsoDate): boolean {
  return effectiveFrom <= date && date <= (effectiveUntil ?? date);
}

export function binds({ kind }: Pick<Override, 'kind'>, lineKind: LimitKind): boolean {
  return kind === null ? MAIN_KINDS.includes(lineKind) : kind === lineKind;
}

export function nameOf({ basis, reference }: Override): string {
  return `${basis === 'REGULATORY' ? 'approval' : 'internal limit'} ${reference}`;
}

export function causeTypeOf({ basis }: Override): CauseType {
  return basis === 'REGULATORY' ? 'APPROVAL' : 'INTERNAL_LIMIT';
}

export function ruleOf(override: Override): RuleValue<Decimal> {
  const { effectiveFrom: from, effectiveUntil, limit: value } = override;
  const end = effectiveUntil === null ? '' : `, whose last date is ${effectiveUntil}`;
  return { from, value, confidence: 'primary', source: `The ${nameOf(override)}${end}` };
}

export interface OverrideTurn {
  readonly override: Override;
  readonly description: string;
}

interface SetLimit {
  readonly rule: RuleValue<Decimal> | null;
  readonly override: Override | null;
}

/** The override whose start or end took one limit to the other, if one did. */
export function overrideTurn(before: SetLimit | undefined, after: SetLimit | undefined): OverrideTurn | null {
  const [old, current] = [before?.override, after?.override];
  if (old?.id === current?.id) return null;
  const result = after?.rule ? ` and the limit is ${grouped(after.rule.value)}` : '';
  // A new approval shows as a rise, and a new internal limit as a fall.
  const displaces = old && current && current.limit.gt(old.limit) === (current.basis === 'REGULATORY');
  if (old && !displaces) return { override: old, description: `the ${nameOf(old)} no longer applies${result}` };
  return current ? { override: current, description: `the ${nameOf(current)} applies${result}` } : null;
}

/** A new day is no telling cause where an override started or ended with it. */
export function tellingCause(cause: Cause, turn: OverrideTurn | null): Cause {
  if (!turn || cause.type !== 'NEW_DAY') return cause;
  return { ...cause, type: causeTypeOf(turn.override), reference: String(turn.override.id) };
}

/** The overrides in force on one date. */
export class OverridesInForce {
  readonly all: readonly Override[];
  private readonly byParty: ReadonlyMap<string | null, Override[]>;

  constructor(overrides: readonly Override[], date: IsoDate) {
    this.all = overrides.filter((override) => isInForce(override, date));
    this.byParty = groupBy(this.all, ({ party }) => party);
  }

  /** Of several, the highest stands. */
  approval(party: string, line: Line): Override | undefined {
    return this.on(party, line, 'REGULATORY')?.sort((a, b) => b.limit.comparedTo(a.limit))[0];
  }

  /** A party's own stands before one for every party. Of several, the lowest stands. */
  internalLimit(party: string, line: Line): Override | undefined {
    const lowest = (code: string | null): Override | undefined =>
      this.on(code, line, 'INTERNAL')?.sort((a, b) => a.limit.comparedTo(b.limit))[0];
    return lowest(party) ?? lowest(null);
  }

  /** Those that are in force in one of the two, and not in the other. */
  differenceFrom(other: OverridesInForce): Override[] {
    const [own, others] = [new Set(this.all.map(({ id }) => id)), new Set(other.all.map(({ id }) => id))];
    return [...this.all, ...other.all].filter(({ id }) => own.has(id) !== others.has(id));
  }

  private on(party: string | null, { family, kind }: Line, basis: LimitBasis): Override[] | undefined {
    return this.byParty.get(party)?.filter((one) => one.basis === basis && one.family === family && binds(one, kind));
  }
}
