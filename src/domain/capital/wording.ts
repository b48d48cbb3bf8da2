import type { Decimal } from '../decimal';
import { formatInstant } from '../time';
import type { CaseStanding } from './cases';
import type { Assessment } from './excess';
import type { Sighting } from './night-excesses';
import type { CapitalLimitKind, CapitalUsage } from './usages';

export function dollars(amount: Decimal | null): string {
  if (!amount) return 'an unknown amount';
  const figure = amount.isInteger() ? amount.toFixed() : amount.toFixed(2);
  return `HK$${figure.replace(/\B(?=(\d{3})+(\.|$))/g, ',')}`;
}

const NAMES: Record<CapitalLimitKind, string> = {
  GROSS_MARGIN: 'gross margin',
  NET_MARGIN: 'net margin',
  NIGHT_NET_MARGIN: 'adjusted net margin in the T+1 session',
};

export function describeUsage(participant: string, usage: CapitalUsage): string {
  const { kind, applies, exposure, limit, headroom, closingExposure } = usage;
  const subject = `${participant}'s ${NAMES[kind]}`;
  if (!applies) return `The T+1 session has ended, and with it ${participant}'s T+1 limit.`;
  if (closingExposure)
    return `${subject} was ${dollars(closingExposure)} at the close, over its limit of ${dollars(limit)}.`;
  if (!exposure) return `${subject} is not known: a risk array or an exchange rate is missing.`;
  const estimate = `${subject} is an estimated ${dollars(exposure)}`;
  if (!headroom) return `${estimate}, and it has no capital recorded.`;
  if (headroom.gte(0)) return `${estimate}, against a limit of ${dollars(limit)}.`;
  const outcome =
    kind === 'NIGHT_NET_MARGIN'
      ? 'The excess must be closed out, hedged or transferred now.'
      : 'The next day close will find an excess, unless something changes.';
  return `${estimate}, which is ${dollars(headroom.neg())} over its limit of ${dollars(limit)}. ${outcome}`;
}

/** For a T+1 excess that had ended by the time that it was found. */
export function describePastExcess(participant: string, { at, usage }: Sighting, closing: Sighting): string {
  const { kind, exposure, limit } = usage;
  const period = `from ${formatInstant(at)} to ${formatInstant(closing.at)}`;
  return `${participant}'s ${NAMES[kind]} reached an estimated ${dollars(exposure)}, and was over its limit of ${dollars(limit)} ${period}.`;
}

type CaseFacts = CaseStanding &
  Pick<Assessment, 'grossExcess' | 'netExcess' | 'additionalMargin' | 'capitalToCure'> & {
    readonly participant: string;
    readonly provisional: boolean;
  };

/** Where a case stands, and what must be done. */
export function describeCase(facts: CaseFacts): string {
  const { participant, state, grossExcess, netExcess, deadlineOn, graceEndsOn, deadlineProblem } = facts;
  const closeOf = (date: string | null): string => (date ? `the close of ${date}` : 'a day that is not known');
  const excesses = [
    ...(grossExcess?.gt(0) ? [`${dollars(grossExcess)} over its gross limit`] : []),
    ...(netExcess?.gt(0) ? [`${dollars(netExcess)} over its net limit`] : []),
  ];
  const over = `${participant} is ${excesses.join(' and ')}.`;
  const raise = `Raise capital by ${dollars(facts.capitalToCure)}`;
  const story = {
    IMMEDIATE: `${over} ${raise} at once, or bring the additional margin paid to ${dollars(facts.additionalMargin)} to have until ${closeOf(graceEndsOn)}.`,
    IN_GRACE: `${over} The additional margin is paid. ${raise} by ${closeOf(deadlineOn)}.`,
    EXTENDED: `${over} An extension is granted. ${raise} by ${closeOf(deadlineOn)}.`,
    OVERDUE: `${over} Its time ran out at ${closeOf(deadlineOn)}: the positions behind that excess must be closed out or transferred.`,
    CURED: `${participant} is within its capital-based limits.`,
  }[state];
  const provisional = facts.provisional
    ? "This is provisional until the day's own risk parameter file is loaded."
    : null;
  return [story, state === 'CURED' ? null : deadlineProblem, provisional].filter(Boolean).join(' ');
}
