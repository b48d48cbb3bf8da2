import { InputError, quoted } from '../domain/errors';
import { Alignment } from './alignment';
import type { Found } from './finding';
import { isBlank, textOf, type Cell, type Sheet, type SheetRow } from './formats/sheet';
import { listOf } from './formats/unpacking';
import { isRemark, isRule, isTotalLabel, loneTextOf, totalLabelOf } from './furniture';
import { keyOf } from './headings';
import type { Header, HeaderReader } from './layout';
import { MAX_COLUMNS, MAX_ROWS, tooManyColumns, tooManyRows } from './limits';
import { Conventions, SurveyNeeded } from './notation/conventions';
import type { Encoding } from './read-options';
import { Row, type RowContext } from './row';
import { FileError, type Source } from './source';
import type { BadRowPolicy, ReadContext } from './table';

/** How a file was understood. */
export interface Reading {
  readonly format: Sheet['format'];
  readonly encoding?: Encoding;
  readonly delimiter?: string;
  readonly entry?: string;
  readonly sheet?: string;
  readonly headerLine: number;
  /** The heading that each column was read from. */
  readonly columns: Readonly<Record<string, string>>;
  readonly ignoredHeadings: readonly string[];
  /** The rows that were read well. */
  readonly rows: number;
}

/** Their cells say nothing of the decimal mark, however like numbers they look. */
const TEXT_COLUMN = /^(account|party|participant|controller|controlled_by|name|series|expiry|(\w+_)?(id|code))$/;

/** A quick sign that a row is neither blank nor a new header. */
function isFigure(cell: Cell): boolean {
  return typeof cell === 'string' ? /^ *[-(]?\d[\d.,%)]* *$/.test(cell) : cell.number !== undefined;
}

/** One pass down a sheet. Every row that is not blank is read, refused, or passed over for a reason. */
export class Scan<Column extends string> {
  private readonly conventions: Conventions;
  private shared: RowContext<Column>;
  private alignment: Alignment | undefined;
  private rows = 0;
  private line = 0;
  private lastName = '';
  private hasNotedHidden = false;
  /** Labels such as "Total", by whether their rows were read or passed over, with the first line of each. */
  private readonly labels = { read: new Map<string, number>(), passed: new Map<string, number>() };

  constructor(
    private readonly source: Source,
    private readonly found: Found<Column>,
    private readonly headers: HeaderReader<Column>,
    private readonly context: ReadContext,
    private readonly read: (row: Row<Column>) => void,
    private readonly canSkip: BadRowPolicy<Column>,
  ) {
    const { sheet, titles, header } = found;
    this.conventions = new Conventions(source.options ?? {}, context.date, sheet.delimiter === ';', (text) =>
      this.notice(text),
    );
    const title = [sheet.name, ...titles.flatMap(({ cells }) => cells.map(textOf))].filter(Boolean).join(' ');
    this.shared = { header, title, conventions: this.conventions, rulebook: context.rulebook, date: context.date };
  }

  async run(): Promise<void> {
    const { sheet, header, titles } = this.found;
    try {
      this.adopt(header);
      for (const title of titles)
        if (this.isUnsettled(() => this.checkTitle(title))) await this.surveyThen(() => this.checkTitle(title));
      let isPastHeader = false;
      for await (const rows of sheet.rows()) {
        for (const row of rows) {
          if (!isPastHeader) isPastHeader = row.line === header.line && this.repeatsHeader(row.cells);
          else if (this.isUnsettled(() => this.take(row))) await this.surveyThen(() => this.take(row));
        }
      }
      this.alignment?.end();
      this.refuseDoubtfulTotals();
      if (this.rows === 0 && !this.context.problems.hasErrors) this.notice('The file has no rows below its header.');
    } finally {
      this.context.onReading?.(this.reading());
    }
  }

  private isUnsettled(work: () => void): boolean {
    try {
      work();
      return false;
    } catch (error) {
      if (error instanceof SurveyNeeded) return true;
      throw error;
    }
  }

  /** Most files never need this second pass. */
  private async surveyThen(work: () => void): Promise<void> {
    const { header } = this.shared;
    const figures = new Set([...header.indexes].flatMap(([column, index]) => (TEXT_COLUMN.test(column) ? [] : index)));
    for await (const rows of this.found.sheet.rows()) {
      for (const { line, cells } of rows) {
        cells.forEach((cell, index) => {
          if (typeof cell === 'string')
            this.conventions.observe(textOf(cell), line >= header.line && figures.has(index));
        });
      }
    }
    this.conventions.endSurvey();
    work();
  }

  private adopt(header: Header<Column>): void {
    const { delimiter } = this.found.sheet;
    const { line, headings, indexes, rivals, certain } = header;
    if (headings.length > MAX_COLUMNS) throw tooManyColumns(line);
    this.alignment?.end();
    this.alignment = delimiter === undefined ? undefined : new Alignment(header, delimiter);
    this.shared = { ...this.shared, header };
    this.line = line;
    const headingOf = (column: string): string => headings[indexes.get(column as Column) ?? -1] ?? '';
    for (const [column, others] of rivals) {
      const unread = listOf(others.map((index) => headings[index] ?? ''));
      if (certain.has(column))
        this.notice(`The ${column} is read from ${quoted(headingOf(column))}, and not from ${unread}.`);
    }
    for (const [column, heading] of this.headers.mapping) {
      if (keyOf(headingOf(column)) !== keyOf(heading))
        this.notice(`The mapping ${quoted(`${column}=${heading}`)} does not fit this file, and is not used.`);
    }
  }

  /** Sorting a sheet with its header leaves rows above it. */
  private checkTitle({ line, cells }: SheetRow): void {
    const isLabel = loneTextOf(cells) !== undefined || /^#|[:：]$/.test(textOf(cells[0]));
    if (isLabel || (this.alignment && cells.length < this.shared.header.headings.findLastIndex(Boolean) + 1)) return;
    try {
      this.read(new Row(line, cells, this.shared));
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    throw new FileError(
      `The row looks like data, but stands above the header on line ${this.shared.header.line}. Move it down, or remove it.`,
      line,
    );
  }

  private take({ line, cells, hidden }: SheetRow): void {
    this.line = line;
    if (cells.some(isFigure) ? this.repeatsHeader(cells) : this.passesOver(line, cells)) return;
    if (this.rows >= MAX_ROWS) throw tooManyRows();
    const row = new Row(line, cells, this.shared);
    let isAligned = false;
    try {
      this.alignment?.check(line, cells);
      isAligned = true;
      this.read(row);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof FileError) throw error;
      if (this.isFurniture(cells)) return;
      const { problems } = this.context;
      if (this.canSkip(row, isAligned) && error.code !== 'CONFLICT')
        problems.badRow(this.source.name, line, error.message);
      else problems.error(this.source.name, line, error.message);
      return;
    }
    this.rows += 1;
    this.noteTotalName(row);
    if (hidden && !this.hasNotedHidden) {
      this.hasNotedHidden = true;
      this.notice('The sheet has hidden rows, of which this is the first. They are read like any other.');
    }
  }

  /** Blank rows, rules and headers. Files that were joined may have their columns in different orders. */
  private passesOver(line: number, cells: readonly Cell[]): boolean {
    if (isRule(cells) || this.repeatsHeader(cells)) return true;
    const header = this.headers.read({ line, cells });
    if (header.missing.length > 0 || header.indexes.size < 2) return false;
    const current = this.shared.header.indexes;
    const isSame =
      header.indexes.size === current.size && [...current].every(([column, at]) => header.indexes.get(column) === at);
    if (!isSame && this.rows > 0) this.notice('The row is taken as a new header for the rows below it.');
    this.adopt(header);
    return true;
  }

  private repeatsHeader(cells: readonly Cell[]): boolean {
    const { headings } = this.shared.header;
    return (
      headings.every((heading, index) => textOf(cells[index]) === heading) &&
      cells.slice(headings.length).every(isBlank)
    );
  }

  /** Asked only of a row that could not be read, so that no good row is ever taken for a total or a remark. */
  private isFurniture(cells: readonly Cell[]): boolean {
    const label = totalLabelOf(cells, this.shared.header);
    if (label !== undefined) {
      if (!this.labels.passed.has(label)) this.labels.passed.set(label, this.line);
      this.notice(`The row ${quoted(label)} is taken as a total, and is not counted.`);
      return true;
    }
    const text = loneTextOf(cells);
    const isTitle = (): boolean =>
      this.found.titles.some((title) => title.cells.map(textOf).join() === cells.map(textOf).join());
    if (text === undefined || !(this.headers.layout.isPublishedList || isRemark(text))) return isTitle();
    this.notice(`${quoted(text)} is taken as a remark.`);
    return true;
  }

  private noteTotalName(row: Row<Column>): void {
    const { form, indexes } = this.shared.header;
    const [column] = form;
    const name = column === undefined ? '' : row.textAt(indexes.get(column) ?? -1);
    if (name === this.lastName) return;
    this.lastName = name;
    if (!isTotalLabel(name) || this.labels.read.has(name)) return;
    this.labels.read.set(name, row.line);
    this.notice(
      `${quoted(name)} is read as the ${column}, since its row is complete. If it is a total, remove the row.`,
    );
  }

  private refuseDoubtfulTotals(): void {
    for (const [label, line] of this.labels.passed) {
      const other = this.labels.read.get(label);
      if (other === undefined) continue;
      throw new FileError(
        `The row could be a total, or an incomplete row of ${quoted(label)} of line ${other}. Remove it, or complete it.`,
        line,
      );
    }
  }

  private notice(message: string): void {
    this.context.problems.notice(this.source.name, this.line, message);
  }

  private reading(): Reading {
    const { sheet, entry, encoding } = this.found;
    const { line, headings, indexes } = this.shared.header;
    const used = new Set(indexes.values());
    return {
      format: sheet.format,
      encoding,
      delimiter: sheet.delimiter,
      entry,
      sheet: sheet.name,
      headerLine: line,
      columns: Object.fromEntries([...indexes].map(([column, index]) => [column, headings[index] ?? ''])),
      ignoredHeadings: headings
        .filter((heading, index) => heading !== '' && !used.has(index))
        .map((heading) => quoted(heading).slice(1, -1)),
      rows: this.rows,
    };
  }
}
