import type { Decimal } from '../decimal';
import { InputError, quoted } from '../errors';
import { groupBy } from '../maps';
import { HKD } from '../margin/parameters';
import { compareText } from '../text';
import type { IsoDate } from '../time';

export const DEFAULT_PARTICIPANT = 'DEFAULT';

/** Each kind of entry, with the matter that it settles. A later entry on a matter replaces an earlier one. */
const MATTERS = {
  LIQUID_CAPITAL: 'capital',
  ADJUSTED_CAPITAL: 'capital',
  RESERVE_FUND_CASH: 'reserveFundCash',
  APPORTIONED_AMOUNT: 'apportionment',
  APPORTIONED_PERCENTAGE: 'apportionment',
  GROSS_MULTIPLE: 'grossMultiple',
  NET_MULTIPLE: 'netMultiple',
  NIGHT_MULTIPLE: 'nightMultiple',
  NIGHT_COVER_MULTIPLE: 'nightCoverMultiple',
  ADVANCE_DEPOSIT: 'advanceDeposit',
  ADDITIONAL_MARGIN_PAID: 'additionalMargin',
  REPORTED_GROSS_MARGIN: 'reportedGross',
  REPORTED_NET_MARGIN: 'reportedNet',
  EXCHANGE_RATE: 'exchangeRate',
} as const;
export type EntryKind = keyof typeof MATTERS;
export type Matter = (typeof MATTERS)[EntryKind];

export type Decision = 'ACCEPTED' | 'REJECTED';

/** One dated figure that the capital-based limits rest on. */
export interface CapitalEntry {
  readonly kind: EntryKind;
  /** Null for an exchange rate, which all share. */
  readonly participant: string | null;
  readonly currency: string | null;
  /** Null returns a multiple to the rulebook's. */
  readonly value: Decimal | null;
  readonly effectiveFrom: IsoDate;
  /** The clearing house's answer to an apportionment, which counts unless it is rejected. */
  readonly decision?: Decision | null;
}

export function matterOf({ kind }: Pick<CapitalEntry, 'kind'>): Matter {
  return MATTERS[kind];
}

/** Capital alone may be negative: a firm can be in deficit. */
export function checkEntryValue(kind: EntryKind, value: Decimal): Decimal {
  const refuse = (rule: string): InputError => new InputError(`${rule}, so it cannot be ${value.toFixed()}.`);
  if (kind === 'APPORTIONED_PERCENTAGE' && (value.lt(0) || value.gt(100))) {
    throw refuse('A percentage lies between 0 and 100');
  }
  if ((kind === 'EXCHANGE_RATE' || kind.endsWith('_MULTIPLE')) && value.lte(0)) {
    throw refuse('A multiple or a rate is above 0');
  }
  if (MATTERS[kind] !== 'capital' && value.lt(0)) throw refuse('This amount is never negative');
  return value;
}

export function checkForeignCurrency(code: string): string {
  if (/^[A-Z]{3}$/.test(code) && code !== HKD) return code;
  throw new InputError(
    `${quoted(code)} is not a foreign currency. Use three capitals, as the risk parameter file does.`,
  );
}

/** Every entry that counts, by whom or what it concerns. It never changes: a change makes a new one. */
export class CapitalLedger {
  readonly participants: readonly string[];
  readonly currencies: readonly string[];
  private readonly histories: ReadonlyMap<string, CapitalEntry[]>;

  /** Of two entries on one matter and date, the later in `entries` stands. */
  constructor(entries: readonly CapitalEntry[]) {
    this.participants = [...new Set(entries.flatMap(({ participant }) => participant ?? []))];
    this.currencies = [...new Set(entries.flatMap(({ currency }) => currency ?? []))];
    this.histories = groupBy(
      entries
        .filter(({ decision }) => decision !== 'REJECTED')
        .sort((a, b) => compareText(a.effectiveFrom, b.effectiveFrom)),
      (entry) => `${matterOf(entry)} ${entry.participant ?? entry.currency}`,
    );
  }

  /** `subject` is a participant, or for an exchange rate a currency. */
  history(matter: Matter, subject: string): readonly CapitalEntry[] {
    return this.histories.get(`${matter} ${subject}`) ?? [];
  }

  inForce(matter: Matter, subject: string, date: IsoDate): CapitalEntry | undefined {
    return this.history(matter, subject).findLast(({ effectiveFrom }) => effectiveFrom <= date);
  }

  /** For a figure that speaks of one day alone. */
  dated(matter: Matter, subject: string, date: IsoDate): Decimal | null {
    const entry = this.inForce(matter, subject, date);
    return entry?.effectiveFrom === date ? entry.value : null;
  }
}
