import type { Calendar } from './calendar';
import { alwaysInForce, inForce } from './rules/dated';
import type { RuleData, SessionRules } from './rules/schema';
import { addDays, businessDateOf, instantAt, startOfBusinessDate, type IsoDate } from './time';

/**
 * When trading days end and contracts expire. The book must keep running when the calendar runs out, so these
 * answers are provisional there; limits are then UNKNOWN, which is what tells the user.
 */
export class Sessions {
  private readonly calendar: Calendar;

  constructor(
    private readonly data: RuleData,
    calendar: Calendar,
  ) {
    this.calendar = calendar.provisional;
  }

  rulesOf(session: string): SessionRules {
    const rules = this.data.sessions[session];
    if (!rules) throw new RangeError(`No session is named ${session}`);
    return rules;
  }

  /** A business day, or a holiday on which the session trades. With no session: on which any family trades. */
  isTradingDay(date: IsoDate, session?: string): boolean {
    if (this.calendar.isBusinessDay(date)) return true;
    if (this.calendar.kindOf(date) !== 'holiday' || date.endsWith('-01-01')) return false;
    const sessions = session ? [session] : Object.values(this.data.families).map((family) => family.session);
    return sessions.some((name) => inForce(this.rulesOf(name).tradesOnHolidays, date)?.value === true);
  }

  /** The trading day after `date`, or with a step of -1 the one before it. */
  adjacentTradingDay(date: IsoDate, step: 1 | -1, session?: string): IsoDate {
    const next = addDays(date, step);
    return this.isTradingDay(next, session) ? next : this.adjacentTradingDay(next, step, session);
  }

  dayClose(date: IsoDate): Date {
    const { fullDay, halfDay } = alwaysInForce(this.data.calendar.dayClose, date).value;
    return instantAt(date, this.calendar.isHalfDay(date) ? halfDay : fullDay);
  }

  /** The trading day that an instant is reported under: after the close, the next one. */
  tradingDayOf(instant: Date, session?: string): IsoDate {
    const date = businessDateOf(instant);
    const open = this.isTradingDay(date, session) && instant <= this.dayClose(date);
    return open ? date : this.adjacentTradingDay(date, 1, session);
  }

  /** When a contract that expires on `date` stops counting. */
  expiryClose(date: IsoDate, session: string): Date {
    const { expiryClose, halfDayClose } = alwaysInForce(this.rulesOf(session).hours, date).value;
    return instantAt(date, this.calendar.isHalfDay(date) && halfDayClose < expiryClose ? halfDayClose : expiryClose);
  }

  /** The first instant after `instant` at which a series can expire or a dated rule can start. */
  nextTurn(instant: Date): Date {
    const date = businessDateOf(instant);
    const closes = Object.keys(this.data.sessions).map((session) => this.expiryClose(date, session));
    return closes.reduce(
      (next, close) => (close > instant && close < next ? close : next),
      startOfBusinessDate(addDays(date, 1)),
    );
  }
}
