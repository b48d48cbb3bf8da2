import { parseDecimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { addDays, type IsoDate } from '../../domain/time';
import { theOption, type DateOrder, type DecimalMark, type ReadOptions } from '../read-options';
import { orderShownBy, type OrderOf } from './dates';
import { markShownBy, notANumber, numeralOf } from './numbers';

/** A cell can be read in two ways, and the rest of the file has not yet been searched for a sign of which. */
export class SurveyNeeded extends Error {}

/** What a figure stands for. A whole one cannot have a fraction, which rules some readings out. */
export type Figure = 'WHOLE' | 'DECIMAL';

const RECENT_DAYS = 7;

/** How one file writes its numbers and dates. An option settles it; failing that, the file's other cells do. */
export class Conventions {
  private isSurveyed = false;
  private readonly marks = new Set<DecimalMark>();
  private readonly orders = new Set<DateOrder>();
  private groupsWithCommas = false;
  private hasNotedOrder = false;

  constructor(
    private readonly options: ReadOptions,
    private readonly date: IsoDate,
    /** Spreadsheets save with semicolons where the comma is the decimal mark. */
    private readonly hasSemicolons: boolean,
    private readonly notice: (message: string) => void,
  ) {}

  /** Takes one cell's evidence. Any cell may hold a date, but a code may merely look like a number. */
  observe(text: string, mayBeFigure: boolean): void {
    const order = orderShownBy(text);
    if (order) this.orders.add(order);
    const mark = mayBeFigure ? markShownBy(text) : null;
    if (mark) this.marks.add(mark);
    this.groupsWithCommas ||= mayBeFigure && /^\D?[1-9]\d{0,2},(?!000)\d{3}\D?$/.test(text);
  }

  endSurvey(): void {
    this.isSurveyed = true;
  }

  number(text: string, figure: Figure, what: string): { value: Decimal; isPercent: boolean } {
    const numeral = numeralOf(text);
    if (!numeral) throw notANumber(text, what);
    const { point, comma, isPercent } = numeral;
    const stated = this.options.decimalMark;
    const isPlain = point === comma || (comma === null && stated === undefined);
    const mark = isPlain ? 'point' : (stated ?? this.markOf(text, figure));
    const value = mark ? numeral[mark] : null;
    if (value !== null) return { value: parseDecimal(value), isPercent };
    if (stated)
      throw new InputError(`${quoted(text)} is not a number with a decimal ${stated}, as the file was said to have.`);
    throw new InputError(
      point === null
        ? `${quoted(text)} has a decimal comma, but other numbers in the file have a point. Write them all one way.`
        : `${quoted(text)} could be ${point} or ${comma}. Write it without separators, or give ${theOption('decimalMark')} as point or comma.`,
    );
  }

  /** For a date that is likely to be of the last few days. */
  readonly orderOf: OrderOf = (text, readings) => this.settleOrder(text, readings, (date) => this.isRecent(date));

  /** Where the file shows nothing, Hong Kong's day-first stands unless only the other reading is likely. */
  settleOrder(
    text: string,
    { 'day-first': dayFirst, 'month-first': monthFirst }: Parameters<OrderOf>[1],
    isLikely: (date: IsoDate) => boolean,
  ): DateOrder {
    const shown = !dayFirst ? 'month-first' : !monthFirst ? 'day-first' : null;
    const stated = this.options.dateOrder;
    if (stated && shown && shown !== stated) throw new InputError(`${quoted(text)} is not a ${stated} date.`);
    if (stated) return stated;
    this.requireSurvey();
    if (this.orders.size > 1) {
      if (shown) return shown;
      throw new InputError(
        `${quoted(text)} could be day-first or month-first, as the file has both. Write dates as YYYY-MM-DD, or give ${theOption('dateOrder')}.`,
      );
    }
    const [found = shown] = this.orders;
    if (!found && dayFirst && monthFirst && isLikely(monthFirst) && !isLikely(dayFirst)) {
      throw new InputError(
        `${quoted(text)} is ${dayFirst} if read day-first, but ${monthFirst} is likelier in a file of ${this.date}. Write dates as YYYY-MM-DD, or give ${theOption('dateOrder')}.`,
      );
    }
    const order = shown ?? found ?? 'day-first';
    if (found !== 'day-first' && !this.hasNotedOrder) {
      this.hasNotedOrder = true;
      this.notice(`Dates such as ${quoted(text)} are read ${order}. If that is wrong, give ${theOption('dateOrder')}.`);
    }
    return order;
  }

  /** Where the file shows nothing, Hong Kong's point stands unless there is a reason for doubt. */
  private markOf(text: string, figure: Figure): DecimalMark | null {
    this.requireSurvey();
    const [mark, other] = this.marks;
    if (mark) return other ? null : mark;
    if (text.includes(','))
      return !this.hasSemicolons || (figure === 'WHOLE' && this.groupsWithCommas) ? 'point' : null;
    return figure === 'DECIMAL' && !this.hasSemicolons ? 'point' : null;
  }

  private isRecent(date: IsoDate): boolean {
    return date <= this.date && date >= addDays(this.date, -RECENT_DAYS);
  }

  private requireSurvey(): void {
    if (!this.isSurveyed) throw new SurveyNeeded();
  }
}
