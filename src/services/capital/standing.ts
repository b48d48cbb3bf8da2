import { assess, NO_MARGINS, UNKNOWN_MARGINS, type Assessment, type Margins } from '../../domain/capital/excess';
import { marginsOf, type ParticipantMargin } from '../../domain/capital/pooling';
import { withDifference, type ComparedClose } from '../../domain/capital/reported';
import { termsOn, type CapitalTerms } from '../../domain/capital/terms';
import { isNight, lastClosedDay } from '../../domain/capital/timing';
import { capitalUsages, worstStatus, type CapitalUsage } from '../../domain/capital/usages';
import type { LimitStatus } from '../../domain/limits/usage';
import { alwaysInForce } from '../../domain/rules/dated';
import { compareText } from '../../domain/text';
import type { Store } from '../../store/database';
import { RemedialCaseRow } from '../../store/entities/capital';
import { readParticipantMargins } from '../../store/margin/participants';
import type { Moment } from './records';

/** A participant's margin: null if it holds nothing, and UNWORKED if the monitor has never run. */
export type Estimate = ParticipantMargin | null | 'UNWORKED';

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
  readonly openCase: RemedialCaseRow | null;
}

function marginsIn(estimate: Estimate): Margins {
  return estimate === 'UNWORKED' ? UNKNOWN_MARGINS : estimate ? marginsOf(estimate) : NO_MARGINS;
}

export function standingOf(
  { reference: { regime, schedule }, records, now }: Moment,
  participant: string,
  estimate: Estimate,
  openCase: RemedialCaseRow | null,
  ledger = records.ledger,
): Standing {
  const { rulebook, date } = regime;
  const terms = termsOn(ledger, participant, date, rulebook.data.capital);
  const lastClose = records.closeOf(participant, lastClosedDay(rulebook, now));
  const margins = withDifference(marginsIn(estimate), lastClose);
  const usages = capitalUsages({
    margins,
    hasPositions: estimate === 'UNWORKED' || (estimate?.accounts ?? 0) > 0,
    terms,
    isNight: isNight(rulebook, now),
    warningShare:
      schedule.thresholds.shareFor(participant, '') ?? alwaysInForce(rulebook.data.warningShare, date).value,
    finding: openCase && assess(openCase, terms),
  });
  return {
    participant,
    estimate: estimate === 'UNWORKED' ? null : estimate,
    terms,
    usages,
    status: worstStatus(usages.map(({ status }) => status)),
    outlook: assess(margins, terms),
    lastClose,
    openCase,
  };
}

export async function readOpenCases({ em }: Store): Promise<Map<string, RemedialCaseRow>> {
  const rows = await em.find(RemedialCaseRow, { state: { $ne: 'CURED' } });
  return new Map(rows.map((row) => [row.participant, row]));
}

/** By code: every participant with positions or figures, and any `others`. */
export async function readStandings(
  store: Store,
  moment: Moment,
  others: readonly string[],
  fallback: Exclude<Estimate, ParticipantMargin> = null,
): Promise<Standing[]> {
  const [estimates, cases] = [await readParticipantMargins(store), await readOpenCases(store)];
  const holders = [...estimates].flatMap(([code, { accounts }]) => (accounts > 0 ? [code] : []));
  return [...new Set([...holders, ...moment.records.ledger.participants, ...others])]
    .sort(compareText)
    .map((code) => standingOf(moment, code, estimates.get(code) ?? fallback, cases.get(code) ?? null));
}
