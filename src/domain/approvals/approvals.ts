import { decimal, type Decimal } from '../decimal';
import { InputError } from '../errors';
import { MAX_WEIGHT_PLACES } from '../fixed';
import { lineOf, type LimitKind } from '../limits/lines';
import { binds, isInForce, type Override } from '../limits/overrides';
import { regulatoryHistory, regulatoryLimit } from '../limits/regulatory';
import { MAX_CONTRACTS } from '../positions';
import { alwaysInForce } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { addDays, businessDateOf, type IsoDate } from '../time';
import { grouped } from '../wording';

export type OverrideTerms = Omit<Override, 'id'>;

export type OverrideWarningCode = 'EXCESS_ABOVE_MAXIMUM' | 'RECORDED_LATE' | 'SEVERAL_PARTICIPANTS' | 'NOT_TIGHTER';

export interface OverrideWarning {
  readonly code: OverrideWarningCode;
  readonly message: string;
}

/** The kinds of limit that an override binds in its family. */
function kindsOf(terms: OverrideTerms, rulebook: Rulebook): LimitKind[] {
  return regulatoryHistory(terms.family, rulebook).flatMap(({ kind }) => (binds(terms, kind) ? [kind] : []));
}

/** The limit that binds everyone else on a date, where one is known. */
export function generalLimit(terms: OverrideTerms, rulebook: Rulebook, date: IsoDate): Decimal | null {
  const [kind] = kindsOf(terms, rulebook);
  const rule = kind && regulatoryLimit(lineOf(terms.family, kind), rulebook, date);
  return rule ? decimal(rule.value) : null;
}

export function checkOverride(terms: OverrideTerms, rulebook: Rulebook): void {
  const { basis, family, kind, limit, effectiveFrom, effectiveUntil } = terms;
  const refuse = (field: keyof OverrideTerms, message: string): InputError =>
    new InputError(message, 'INVALID', [field]);
  if (limit.lt(0) || limit.gt(MAX_CONTRACTS) || limit.decimalPlaces() > MAX_WEIGHT_PLACES) {
    throw refuse('limit', `A limit is from 0 to ${grouped(MAX_CONTRACTS)}, with up to ${MAX_WEIGHT_PLACES} decimals.`);
  }
  if (effectiveUntil !== null && effectiveUntil < effectiveFrom) {
    throw refuse('effectiveUntil', `The last date, ${effectiveUntil}, is before the first, ${effectiveFrom}.`);
  }
  if (kindsOf(terms, rulebook).length === 0) {
    const kinds = regulatoryHistory(family, rulebook).map((history) => history.kind);
    throw refuse('kind', `${family} has no limit of the kind ${kind}. Its kinds are ${kinds.join(', ')}.`);
  }
  const general = generalLimit(terms, rulebook, effectiveFrom);
  if (basis === 'REGULATORY' && general?.gte(limit)) {
    throw refuse(
      'limit',
      `${grouped(limit)} is not above the general limit of ${grouped(general)}. Give the whole approved limit, not the excess alone. For a tighter one, record an internal limit.`,
    );
  }
}

/** All but SEVERAL_PARTICIPANTS, which depends on the positions. */
export function warningsOf(override: Override & { readonly recordedAt: Date }, rulebook: Rulebook): OverrideWarning[] {
  const { basis, limit, effectiveFrom } = override;
  const general = generalLimit(override, rulebook, effectiveFrom);
  if (basis === 'INTERNAL') {
    if (!general?.lte(limit)) return [];
    const message = `It is not below the general limit of ${grouped(general)}, which still binds.`;
    return [{ code: 'NOT_TIGHTER', message }];
  }
  const warnings: OverrideWarning[] = [];
  const maxExcess = alwaysInForce(rulebook.data.approvals.maxExcess, effectiveFrom).value;
  if (general && limit.minus(general).gt(general.times(maxExcess))) {
    const message = `The excess of ${grouped(limit.minus(general))} is more than ${maxExcess.times(100).toFixed()}% of the general limit of ${grouped(general)}. Check the figure.`;
    warnings.push({ code: 'EXCESS_ABOVE_MAXIMUM', message });
  }
  const recordedOn = businessDateOf(override.recordedAt);
  if (recordedOn > effectiveFrom) {
    const message = `It was recorded on ${recordedOn}, and counts only from then. Any earlier breach stands.`;
    warnings.push({ code: 'RECORDED_LATE', message });
  }
  return warnings;
}

/** Procedures 5.12: a stock option class that is approved under section 4A is held at one clearing participant. */
export function needsOneParticipant(override: Override, rulebook: Rulebook, date: IsoDate): boolean {
  return override.section4A && isInForce(override, date) && rulebook.classOn(override.family, date)?.kind === 'OPTIONS';
}

export type Approval = Override & { readonly party: string; readonly effectiveUntil: IsoDate };

export function isApproval<T extends Override>(override: T): override is T & Approval {
  return override.basis === 'REGULATORY';
}

/** The approvals that are within the notice period of their end, and that no other carries on at the same height. */
export function endingApprovals(overrides: readonly Override[], rulebook: Rulebook, today: IsoDate): Approval[] {
  const approvals = overrides.filter(isApproval);
  const notice = alwaysInForce(rulebook.data.approvals.noticeBusinessDays, today).value;
  const calendar = rulebook.calendar.provisional;
  const beyondNotice = calendar.addBusinessDays(today, notice + 1);
  const isRenewed = (approval: Approval): boolean => {
    const next = approvals.filter(
      (other) =>
        other.party === approval.party &&
        other.family === approval.family &&
        other.limit.gte(approval.limit) &&
        isInForce(other, addDays(approval.effectiveUntil, 1)),
    );
    return kindsOf(approval, rulebook).every((kind) => next.some((other) => binds(other, kind)));
  };
  return approvals.filter(
    (approval) => today <= approval.effectiveUntil && approval.effectiveUntil < beyondNotice && !isRenewed(approval),
  );
}
