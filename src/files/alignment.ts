import { InputError } from '../domain/errors';
import { isBlank, textOf, type Cell } from './formats/sheet';
import type { Header } from './layout';
import { FileError } from './source';

const MEND = 'Put quotes round any value that holds the delimiter, like "1,234".';

/** In delimited text, one delimiter too many or too few moves every later cell into the wrong column. */
export class Alignment {
  /** Without any blank headings at the end. */
  private readonly named: number;
  private readonly width: number;
  private hasExactRow = false;
  private hasPaddedRow = false;
  private firstDoubtful: number | undefined;

  constructor(
    { headings }: Header<string>,
    private readonly delimiter: string,
  ) {
    this.named = headings.findLastIndex(Boolean) + 1;
    this.width = headings.length;
  }

  check(line: number, cells: readonly Cell[]): void {
    const { named, width } = this;
    if (cells.length === width) this.hasExactRow = true;
    if (cells.length === named) return;
    const count = `The row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, and the header ${named}.`;
    if (cells.length < named)
      throw new InputError(`${count} Give every cell, blank or not, and check that the file is whole.`);
    const spills = (cell: Cell, index: number): boolean =>
      index >= named && !isBlank(cell) && (index >= width || (this.delimiter === ',' && /^\d/.test(textOf(cell))));
    if (cells.some(spills)) throw new InputError(`${count} ${MEND}`);
    if (cells.length <= width) return;
    if (this.delimiter === ',' && /(^|,)[-(]?(\d{1,3},\d{3}|0,\d+)\)?,/.test(cells.map(textOf).join()))
      this.firstDoubtful ??= line;
    else this.hasPaddedRow = true;
  }

  /** Spare delimiters at the end are harmless if every row has them. Otherwise one may come from a split number. */
  end(): void {
    if (this.firstDoubtful === undefined || (this.hasPaddedRow && !this.hasExactRow)) return;
    throw new FileError(
      `The row has more cells than the header, and a comma may have split a number. ${MEND}`,
      this.firstDoubtful,
    );
  }
}
