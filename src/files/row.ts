import { parseStockCode } from '../domain/classes';
import type { Decimal } from '../domain/decimal';
import { InputError, quoted } from '../domain/errors';
import { MAX_CONTRACTS } from '../domain/positions';
import type { Rulebook } from '../domain/rules/rulebook';
import type { Series } from '../domain/series';
import { checkCode } from '../domain/text';
import type { IsoDate } from '../domain/time';
import { isBlank, textOf, type Cell } from './formats/sheet';
import type { Header } from './layout';
import type { Conventions, Figure } from './notation/conventions';
import { readDate, readExpiry, readInstant, type Month } from './notation/dates';
import { isNone, storedDecimal } from './notation/numbers';
import { readSeries } from './notation/series';
import { theOption } from './read-options';
import { FileError } from './source';

/** What the rows under one header share. */
export interface RowContext<Column extends string> {
  readonly header: Header<Column>;
  /** The text above the header, with the sheet's name. */
  readonly title: string;
  readonly conventions: Conventions;
  readonly rulebook: Rulebook;
  readonly date: IsoDate;
}

const SMALL_INTEGER = /^-?\d{1,9}$/;
/** An error, a number that has been rounded, or characters that a code page lacked. */
const SPOILT_CODE = /^#(N\/A|[A-Z/0]+[!?]|#+)$|^\d[.,]\d+E\+\d+$|\?\?|\ufffd/;
const MAX_STORED_DIGITS = 15;

/**
 * One row of a table. The typed readers know how the file writes numbers and dates. Each gives null for a cell that
 * is blank or a dash; `row.need('price', 'decimal')` refuses such a cell.
 */
export class Row<Column extends string> {
  constructor(
    readonly line: number,
    private readonly cells: readonly Cell[],
    readonly context: RowContext<Column>,
  ) {}

  /** Whether the file has the column at all. */
  has(column: Column): boolean {
    return this.context.header.indexes.has(column);
  }

  /** The column's heading as the file has it. */
  heading(column: Column): string {
    const { headings, indexes } = this.context.header;
    return headings[indexes.get(column) ?? -1] ?? '';
  }

  /** The text of the cell at a place in the row, whatever its column. */
  textAt(index: number): string {
    return textOf(this.cells[index]);
  }

  /** A cell that matches, under a heading that is not read. */
  unreadCell(pattern: RegExp): { heading: string; text: string } | undefined {
    const { headings, unread } = this.context.header;
    const index = unread.find((at) => pattern.test(this.textAt(at)));
    return index === undefined ? undefined : { heading: headings[index] ?? '', text: this.textAt(index) };
  }

  /** Empty for a blank cell or a missing column. */
  text(column: Column): string {
    return textOf(this.cell(column));
  }

  required<T>(column: Column, read: (text: string) => T): T {
    const text = this.text(column);
    if (text === '') throw new InputError(`The ${column} is empty.`);
    return read(text);
  }

  optional<T>(column: Column, read: (text: string) => T): T | null {
    const text = this.text(column);
    return text === '' ? null : read(text);
  }

  need<Reader extends TypedReader>(column: Column, reader: Reader): NonNullable<ReturnType<Row<Column>[Reader]>> {
    const value = this[reader](column);
    if (value === null) throw new InputError(`The ${column} is empty.`);
    return value as NonNullable<ReturnType<Row<Column>[Reader]>>;
  }

  /** The code of an account or a party, or an id. Its leading zeros are kept. */
  code(column: Column): string | null {
    const cell = this.cell(column);
    const text = textOf(cell);
    if (isNone(text)) return null;
    const isRounded = typeof cell === 'object' && text.length > MAX_STORED_DIGITS && cell.number?.endsWith('0');
    if (isRounded || SPOILT_CODE.test(text)) {
      throw new InputError(
        `The ${column} ${quoted(text)} looks spoilt by a spreadsheet. Keep the column as text, and save it as xlsx or "CSV UTF-8".`,
      );
    }
    return checkCode(text, column);
  }

  /** A whole number of contracts, of either sign. */
  signedCount(column: Column): number | null {
    const cell = this.cell(column);
    if (typeof cell === 'string' && SMALL_INTEGER.test(cell)) return Number(cell) || 0;
    const value = this.figure(column, 'WHOLE', 'a whole number of contracts');
    if (value?.abs().gt(MAX_CONTRACTS)) {
      throw new InputError(`${quoted(textOf(cell))} is more than ${MAX_CONTRACTS} contracts.`);
    }
    return value && (value.toNumber() || 0);
  }

  count(column: Column): number | null {
    const count = this.signedCount(column);
    if (count === null || count >= 0) return count;
    throw new InputError(`${quoted(this.text(column))} is negative, where a count of contracts belongs.`);
  }

  /** A whole number of any size, such as a number of shares. */
  whole(column: Column): Decimal | null {
    return this.figure(column, 'WHOLE', 'a whole number');
  }

  decimal(column: Column): Decimal | null {
    return this.figure(column, 'DECIMAL', 'a decimal number');
  }

  /** A decimal or a percentage: 55% is 0.55. */
  ratio(column: Column): Decimal | null {
    return this.figure(column, 'DECIMAL', 'a decimal number or a percentage', true);
  }

  date(column: Column): IsoDate | null {
    return this.unlessNone(column, (text) => readDate(text, this.context.conventions.orderOf));
  }

  /** `dateOfTime` gives the day of a time that stands alone. */
  instant(column: Column, dateOfTime?: (time: string) => IsoDate | null): Date | null {
    return this.unlessNone(column, (text) => readInstant(text, this.context.conventions.orderOf, dateOfTime));
  }

  expiry(column: Column): Month | IsoDate | null {
    const { conventions, rulebook, date } = this.context;
    // Only a weekly expires early enough in its month for the order to be in doubt.
    const isLikely = (day: IsoDate): boolean => day >= date && rulebook.calendar.provisional.endsWeek(day);
    return this.unlessNone(column, (text) =>
      readExpiry(text, (written, readings) => conventions.settleOrder(written, readings, isLikely)),
    );
  }

  /** An HKATS name or a Futu symbol, as it is meant on `date`. */
  series(column: Column, date: IsoDate = this.context.date): Series | null {
    return this.unlessNone(column, (text) => readSeries(text, this.context.rulebook, date));
  }

  stockCode(column: Column): string | null {
    return this.unlessNone(column, (text) => parseStockCode(text.replace(/ HK( Equity)?$|\.0+$/i, '')));
  }

  private unlessNone<T>(column: Column, read: (text: string) => T): T | null {
    const text = this.text(column);
    return isNone(text) ? null : read(text);
  }

  private figure(column: Column, figure: Figure, what: string, mayBePercent = false): Decimal | null {
    const cell = this.cell(column);
    const text = textOf(cell);
    const { merged = false, number = undefined } = typeof cell === 'object' ? cell : {};
    if (merged) throw new InputError(`The ${column} is part of a merged cell. Give each row its own figure.`);
    if (isNone(text)) return null;
    const { value, isPercent } =
      number === undefined
        ? this.context.conventions.number(text, figure, what)
        : { value: storedDecimal(number), isPercent: text.endsWith('%') };
    if ((isPercent && !mayBePercent) || (figure === 'WHOLE' && !value.isInteger())) {
      throw new InputError(`${quoted(text)} is not ${what}.`);
    }
    return value;
  }

  private cell(column: Column): Cell {
    const { indexes, rivals } = this.context.header;
    const index = indexes.get(column);
    if (index === undefined) return '';
    const cell = this.cells[index] ?? '';
    if (typeof cell === 'object' && cell.fault) throw new InputError(`The ${column} ${cell.fault}.`);
    if (rivals.size > 0) this.refuseRivals(column, cell);
    return cell;
  }

  /** Two headings may mean one column for as long as it makes no difference which is read. */
  private refuseRivals(column: Column, cell: Cell): void {
    const { line, headings, rivals, certain, form } = this.context.header;
    const isCertain = certain.has(column);
    if (isCertain && !(isBlank(cell) && form.includes(column))) return;
    const rival = rivals.get(column)?.find((index) => this.textAt(index) !== textOf(cell));
    if (rival === undefined) return;
    throw new FileError(
      `The header has two columns that could be the ${column}, ${quoted(this.heading(column))} and ${quoted(headings[rival] ?? '')}, and they differ on line ${this.line}. Remove one, or choose with ${theOption('columns')}, like ${column}=${this.heading(column)}.`,
      line,
    );
  }
}

type TypedReader =
  | 'code'
  | 'count'
  | 'signedCount'
  | 'whole'
  | 'decimal'
  | 'ratio'
  | 'date'
  | 'instant'
  | 'expiry'
  | 'series'
  | 'stockCode';
