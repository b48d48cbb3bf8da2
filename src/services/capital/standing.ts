import { assess, NO_MARGINS, UNKNOWN_MARGINS, type Assessment, type Margins } from '../../domain/capital/excess';
import { marginsOf, type ParticipantMargin } from '../../domain/capital/pooling';
import { withDifference, type ComparedClose } from '../../domain/capital/reported';
import { termsOn, type CapitalTerms } from '../../domain/capital/terms';
import { isNight, lastClosedDay } from '../../domain/capital/timing';
import { capitalUsages, nightUsage, worstStatus, type CapitalUsage } from '../../domain/capital/usages';
import type { Decimal } from '../../domain/decimal';
import type { LimitStatus } from '../../domain/limits/usage';
import { alwaysInForce } from '../../domain/rules/dated';
import { compareText } from '../../domain/text';
import type { Store } from '../../store/database';
import { RemedialCaseRow } from '../../store/entities/capital';
import type { Moment } from './records';

/** A participant's margin: null if it holds nothing, and UNWORKED if the monitor has yet to work it out. */
export type Estimate = ParticipantMargin | null | 'UNWORKED';

/** What the day closes have found of one participant. */
export interface Findings {
  /** The margins at the close that holds a remedial case open. */
  readonly over: Margins | null;
  /** A close has yet to be worked out, and may find an excess. */
  readonly arePending: boolean;
}

/** How one participant stands now. */
export interface Standing {
  readonly participant: string;
  readonly estimate: ParticipantMargin | null;
  readonly terms: CapitalTerms;
  readonly usages: readonly CapitalUsage[];
  readonly status: LimitStatus;
  /** What a close would find now. */
  readonly outlook: Assessment;
  readonly lastClose: ComparedClose;
}

interface Yardstick extends Pick<Standing, 'terms' | 'lastClose'> {
  readonly warningShare: Decimal;
  readonly isNight: boolean;
}

function yardstickOf({ reference: { regime, schedule }, records, now }: Moment, participant: string): Yardstick {
  const { rulebook, date } = regime;
  return {
    terms: termsOn(records.ledger, participant, date, rulebook.data.capital),
    lastClose: records.closeOf(participant, lastClosedDay(rulebook, now)),
    warningShare:
      schedule.thresholds.shareFor(participant, '') ?? alwaysInForce(rulebook.data.warningShare, date).value,
    isNight: isNight(rulebook, now),
  };
}

function marginsIn(estimate: Estimate): Margins {
  return estimate === 'UNWORKED' ? UNKNOWN_MARGINS : estimate ? marginsOf(estimate) : NO_MARGINS;
}

export function standingOf(moment: Moment, participant: string, estimate: Estimate, findings: Findings): Standing {
  const yardstick = yardstickOf(moment, participant);
  const { terms, lastClose } = yardstick;
  const margins = withDifference(marginsIn(estimate), lastClose);
  const usages = capitalUsages({
    ...yardstick,
    margins,
    hasPositions: estimate === 'UNWORKED' || (estimate?.accounts ?? 0) > 0,
    finding: findings.over && assess(findings.over, terms),
    awaitsClose: findings.arePending,
  });
  return {
    participant,
    estimate: estimate === 'UNWORKED' ? null : estimate,
    terms,
    usages,
    status: worstStatus(usages.map(({ status }) => status)),
    outlook: assess(margins, terms),
    lastClose,
  };
}

/** Sets any estimate of a participant's net margin against its T+1 limit, as `standingOf` would. */
export function nightTestOf(moment: Moment, participant: string): (netMargin: Decimal | null) => CapitalUsage {
  const yardstick = yardstickOf(moment, participant);
  return (netMargin) => {
    const margins = withDifference({ grossMargin: null, netMargin }, yardstick.lastClose);
    return nightUsage({ ...yardstick, margins, hasPositions: true });
  };
}

export async function readOpenCases({ em }: Store): Promise<Map<string, RemedialCaseRow>> {
  const rows = await em.find(RemedialCaseRow, { state: { $ne: 'CURED' } });
  return new Map(rows.map((row) => [row.participant, row]));
}

/** By code: every participant with positions or figures, and any `others`. */
export function participantsOf(
  { records }: Moment,
  estimates: ReadonlyMap<string, ParticipantMargin>,
  others: readonly string[],
): string[] {
  const holders = [...estimates].flatMap(([code, { accounts }]) => (accounts > 0 ? [code] : []));
  return [...new Set([...holders, ...records.ledger.participants, ...others])].sort(compareText);
}
