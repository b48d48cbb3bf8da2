import type { Decimal } from '../decimal';
import { LIMIT_STATUSES, type LimitStatus } from '../limits/usage';
import { marginStatus, nightMarginOf, type Assessment, type Margins } from './excess';
import type { CapitalTerms } from './terms';

export type CapitalLimitKind = 'GROSS_MARGIN' | 'NET_MARGIN' | 'NIGHT_NET_MARGIN';

/** A participant's margin as it now stands, set against one limit. */
export interface CapitalUsage {
  readonly kind: CapitalLimitKind;
  /** False for the T+1 limit outside that session. */
  readonly applies: boolean;
  readonly exposure: Decimal | null;
  readonly limit: Decimal | null;
  readonly headroom: Decimal | null;
  readonly status: LimitStatus;
  /** The margin at the close that holds this limit in breach. */
  readonly closingExposure: Decimal | null;
}

export interface Situation {
  readonly margins: Margins;
  readonly hasPositions: boolean;
  readonly terms: CapitalTerms;
  readonly isNight: boolean;
  readonly warningShare: Decimal;
  /** What the open remedial case rests on, if there is one. */
  readonly finding: Pick<Assessment, keyof Margins | 'grossExcess' | 'netExcess'> | null;
}

/**
 * The gross and net limits are tested at the close, so between closes an excess is a warning, and one that a close
 * found is a breach until it is cured. The T+1 limit is tested all through its session.
 */
export function capitalUsages(situation: Situation): CapitalUsage[] {
  const { margins, hasPositions, terms, isNight, warningShare, finding } = situation;
  const measure = (
    kind: CapitalLimitKind,
    exposure: Decimal | null,
    limit: Decimal | null,
  ): Omit<CapitalUsage, 'applies' | 'closingExposure'> => ({
    kind,
    exposure,
    limit,
    headroom: exposure && limit && limit.minus(exposure),
    status: !hasPositions && exposure?.isZero() ? 'WITHIN' : marginStatus(exposure, limit, warningShare),
  });
  const byDay = (kind: CapitalLimitKind, side: 'gross' | 'net'): CapitalUsage => {
    const usage = measure(kind, margins[`${side}Margin`], terms[`${side}Limit`]);
    const closingExposure = finding?.[`${side}Excess`]?.gt(0) ? finding[`${side}Margin`] : null;
    const status = closingExposure ? 'BREACH' : usage.status === 'BREACH' ? 'WARNING' : usage.status;
    return { ...usage, applies: true, closingExposure, status };
  };
  const night = measure('NIGHT_NET_MARGIN', nightMarginOf(margins.netMargin, terms), terms.nightLimit);
  return [
    byDay('GROSS_MARGIN', 'gross'),
    byDay('NET_MARGIN', 'net'),
    { ...night, applies: isNight, closingExposure: null, status: isNight ? night.status : 'WITHIN' },
  ];
}

/** Whether the next close will find an excess, if nothing changes. */
export function isHeadingOver({ kind, status, headroom }: CapitalUsage): boolean {
  return kind !== 'NIGHT_NET_MARGIN' && status === 'WARNING' && headroom !== null && headroom.lt(0);
}

export function worstStatus(statuses: readonly LimitStatus[]): LimitStatus {
  return LIMIT_STATUSES.find((status) => statuses.includes(status)) ?? 'WITHIN';
}
