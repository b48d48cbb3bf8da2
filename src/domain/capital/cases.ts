import { InputError } from '../errors';
import { alwaysInForce } from '../rules/dated';
import type { Rulebook } from '../rules/rulebook';
import { instantAt, type IsoDate } from '../time';
import { assess, type Assessment, type Margins } from './excess';
import type { CapitalTerms } from './terms';

export type CaseState = 'IMMEDIATE' | 'IN_GRACE' | 'EXTENDED' | 'CURED' | 'OVERDUE';

/** A participant's margins at one day close. */
export interface Close extends Margins {
  readonly date: IsoDate;
  /** Neither that day's own risk file nor the clearing house's figures have been loaded. */
  readonly provisional: boolean;
}

/** An unbroken run over the limits, which is what one remedial case deals with. */
export interface Spell {
  readonly foundOn: IsoDate;
  /** The latest close that was over. */
  readonly close: Close;
  /** That close against the latest limits that it is over. */
  readonly finding: Assessment;
  /** Since when the additional margin paid has been short of what is due. */
  readonly unpaidSince: IsoDate | null;
  readonly curedOn: IsoDate | null;
  /** What it rests on, or what cured it, may yet be worked out again. */
  readonly provisional: boolean;
}

/**
 * Works a participant's spells out afresh from its closes, oldest first, so that a late file or a corrected figure
 * needs no special case. A spell ends at a close that is known to be within both limits, or as soon as the limits
 * have grown to cover the latest close. A close that is not known neither starts nor ends one.
 */
export function spellsOf(closes: readonly Close[], termsOn: (date: IsoDate) => CapitalTerms, today: IsoDate): Spell[] {
  const spells: Spell[] = [];
  const test = (close: Close, date: IsoDate): void => {
    const terms = termsOn(date);
    const finding = assess(close, terms);
    const open = spells.at(-1)?.curedOn === null ? spells.pop() : undefined;
    const { provisional } = close;
    if (finding.isOver) {
      const isPaid = finding.additionalMargin?.lte(terms.additionalMarginPaid) ?? false;
      const unpaidSince = isPaid ? null : (open?.unpaidSince ?? date);
      spells.push({ foundOn: open?.foundOn ?? date, close, finding, unpaidSince, curedOn: null, provisional });
    } else if (open) spells.push(finding.isClear ? { ...open, curedOn: date, provisional } : open);
  };
  const retest = (date: IsoDate): void => {
    const last = spells.at(-1);
    if (last?.curedOn === null) test(last.close, date);
  };
  for (const close of closes) {
    test(close, close.date);
    retest(close.date);
  }
  retest(today);
  return spells;
}

export interface CaseStanding {
  readonly state: CaseState;
  /** The close of this day is the deadline. */
  readonly deadlineOn: IsoDate | null;
  /** The deadline if the additional margin is paid. */
  readonly graceEndsOn: IsoDate | null;
  /** Why a date above cannot be given. */
  readonly deadlineProblem: string | null;
}

/** HKCC Procedures 5.2. The dates are worked out each time, so that they move with the calendar. */
export function caseStanding(spell: Spell, extendedTo: IsoDate | null, rulebook: Rulebook, now: Date): CaseStanding {
  const { calendar, sessions, data } = rulebook;
  let deadlineProblem: string | null = null;
  const counted = (from: IsoDate, days: number): IsoDate | null => {
    try {
      return calendar.addBusinessDays(from, days);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      deadlineProblem = error.message;
      return null;
    }
  };
  const { foundOn, unpaidSince, curedOn } = spell;
  const graceEndsOn = counted(foundOn, alwaysInForce(data.capital.graceBusinessDays, foundOn).value);
  const running = (): [CaseState, IsoDate | null] => {
    if (extendedTo) return ['EXTENDED', counted(extendedTo, 0)];
    if (!unpaidSince) return ['IN_GRACE', graceEndsOn];
    const next = counted(unpaidSince, alwaysInForce(data.capital.immediateBusinessDays, unpaidSince).value);
    return ['IMMEDIATE', next && graceEndsOn && graceEndsOn < next ? graceEndsOn : next];
  };
  const [state, deadlineOn] = running();
  const isOverdue = deadlineOn !== null && now >= sessions.dayClose(deadlineOn);
  return { state: curedOn ? 'CURED' : isOverdue ? 'OVERDUE' : state, deadlineOn, graceEndsOn, deadlineProblem };
}

/** A moment at which a case needs attention. */
export interface Alarm {
  readonly dueAt: Date;
  /** Of a reminder, counting its own day. 0 for the deadline itself. */
  readonly businessDaysLeft: number;
}

export function alarmsFor(deadlineOn: IsoDate, { calendar, sessions, data }: Rulebook): Alarm[] {
  const { businessDaysLeft, at } = alwaysInForce(data.capital.reminders, deadlineOn).value;
  const reminders = [...new Set(businessDaysLeft)].map((left) => ({
    dueAt: instantAt(calendar.provisional.addBusinessDays(deadlineOn, 1 - left), at),
    businessDaysLeft: left,
  }));
  return [...reminders, { dueAt: sessions.dayClose(deadlineOn), businessDaysLeft: 0 }];
}
