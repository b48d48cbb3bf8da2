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

export interface NightSituation {
  readonly margins: Margins;
  readonly hasPositions: boolean;
  readonly terms: CapitalTerms;
  readonly isNight: boolean;
  readonly warningShare: Decimal;
}

export interface Situation extends NightSituation {
  /** What the open remedial case rests on, if there is one. */
  readonly finding: Pick<Assessment, keyof Margins | 'grossExcess' | 'netExcess'> | null;
  /** A close has come that has yet to be worked out. */
  readonly awaitsClose: boolean;
}

export function capitalUsages(situation: Situation): CapitalUsage[] {
  return [
    dayUsage(situation, 'GROSS_MARGIN', 'gross'),
    dayUsage(situation, 'NET_MARGIN', 'net'),
    nightUsage(situation),
  ];
}

/** It is tested at the close. Until then an excess is a warning, and from then a breach until it is cured. */
function dayUsage(situation: Situation, kind: CapitalLimitKind, side: 'gross' | 'net'): CapitalUsage {
  const { margins, terms, finding, awaitsClose } = situation;
  const usage = measure(situation, kind, margins[`${side}Margin`], terms[`${side}Limit`]);
  const closingExposure = finding?.[`${side}Excess`]?.gt(0) ? finding[`${side}Margin`] : null;
  if (closingExposure) return { ...usage, closingExposure, status: 'BREACH' };
  return { ...usage, status: awaitsClose ? 'UNKNOWN' : usage.status === 'BREACH' ? 'WARNING' : usage.status };
}

/** It is tested all through its session. */
export function nightUsage(situation: NightSituation): CapitalUsage {
  const { margins, terms, isNight } = situation;
  const usage = measure(situation, 'NIGHT_NET_MARGIN', nightMarginOf(margins.netMargin, terms), terms.nightLimit);
  return isNight ? usage : { ...usage, applies: false, status: 'WITHIN' };
}

function measure(
  { hasPositions, warningShare }: NightSituation,
  kind: CapitalLimitKind,
  exposure: Decimal | null,
  limit: Decimal | null,
): CapitalUsage {
  return {
    kind,
    applies: true,
    exposure,
    limit,
    headroom: exposure && limit && limit.minus(exposure),
    status: !hasPositions && exposure?.isZero() ? 'WITHIN' : marginStatus(exposure, limit, warningShare),
    closingExposure: null,
  };
}

/** Whether the next close will find an excess, if nothing changes. */
export function isHeadingOver({ kind, status, headroom }: CapitalUsage): boolean {
  return kind !== 'NIGHT_NET_MARGIN' && status === 'WARNING' && headroom !== null && headroom.lt(0);
}

export function worstStatus(statuses: readonly LimitStatus[]): LimitStatus {
  return LIMIT_STATUSES.find((status) => statuses.includes(status)) ?? 'WITHIN';
}
