import { Decimal } from '../decimal';
import type { IsoDate } from '../time';
import type { Close } from './cases';
import type { CapitalLedger } from './entries';
import type { Margins } from './excess';

/** One close: the estimate, the clearing house's own figures, and the margins that stand. */
export interface ComparedClose extends Close {
  readonly estimated: Margins;
  readonly reported: Margins;
  /** The reported figures less the estimates. */
  readonly difference: Margins;
}

/** The clearing house's own figures take precedence. */
export function compareClose(estimate: Close, participant: string, ledger: CapitalLedger): ComparedClose {
  const { date } = estimate;
  const reported = reportedOn(ledger, participant, date);
  const difference = (key: keyof Margins): Decimal | null =>
    estimate[key] && (reported[key]?.minus(estimate[key]) ?? null);
  return {
    date,
    grossMargin: reported.grossMargin ?? estimate.grossMargin,
    netMargin: reported.netMargin ?? estimate.netMargin,
    provisional: estimate.provisional && !(reported.grossMargin && reported.netMargin),
    estimated: estimate,
    reported,
    difference: { grossMargin: difference('grossMargin'), netMargin: difference('netMargin') },
  };
}

function reportedOn(ledger: CapitalLedger, participant: string, date: IsoDate): Margins {
  return {
    grossMargin: ledger.dated('reportedGross', participant, date),
    netMargin: ledger.dated('reportedNet', participant, date),
  };
}

/** Until the next close, margin is the clearing house's figure plus the change in the estimate since. */
export function withDifference(estimate: Margins, close: ComparedClose | null): Margins {
  const adjusted = (key: keyof Margins): Decimal | null =>
    estimate[key] && Decimal.max(estimate[key].plus(close?.difference[key] ?? 0), 0);
  return { grossMargin: adjusted('grossMargin'), netMargin: adjusted('netMargin') };
}
