import { MAX_COLUMNS, MAX_ROWS, tooManyColumns, tooManyRows } from '../limits';
import { textOf, type Cell, type SheetRow } from './sheet';
import { cellOf, TextRuns, type StoredCell, type WorkbookTables } from './workbook-cells';
import { damagedWorkbook, walkXml } from './xml';

export async function* worksheetRows(xml: Buffer, tables: WorkbookTables): AsyncGenerator<SheetRow[]> {
  const merges = new Merges(xml);
  const runs = new TextRuns();
  const done: SheetRow[] = [];
  let row = { line: 0, cells: [] as Cell[], hidden: false };
  let stored: StoredCell | null = null;
  let column = -1;

  const slices = walkXml(xml, {
    open(element, { r, t = 'n', s = '0', hidden }) {
      if (element === 'c') {
        column = r === undefined ? column + 1 : columnOf(r);
        stored = { type: t, style: Number(s), value: null, isFormula: false };
      } else if (element === 'row') {
        const line = r === undefined ? row.line + 1 : Number(r);
        if (!Number.isInteger(line) || line < 1) throw damagedWorkbook();
        if (line > MAX_ROWS) throw tooManyRows();
        row = { line, cells: [], hidden: hidden === '1' || hidden === 'true' };
        column = -1;
      } else runs.open(element);
    },
    close(element, text) {
      if (element === 'row') {
        merges.spread(row.line, row.cells);
        done.push(row);
      } else if (!stored) return;
      else if (element === 'v') stored.value = text;
      else if (element === 'f') stored.isFormula = true;
      else if (element === 'is') stored.value = runs.take();
      else if (element !== 'c') runs.close(element, text);
      else {
        const cell = cellOf(stored, tables);
        stored = null;
        if (cell === '') return;
        if (column >= MAX_COLUMNS) throw tooManyColumns(row.line);
        place(row.cells, column, cell);
      }
    },
  });
  while (!(await slices.next()).done) yield done.splice(0);
}

function place(cells: Cell[], column: number, cell: Cell): void {
  while (cells.length < column) cells.push('');
  cells[column] = cell;
}

/** 0 for `A7`, 26 for `AA7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at += 1) column = 26 * column + reference.charCodeAt(at) - 64;
  if (column === 0) throw damagedWorkbook();
  return column - 1;
}

interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
  text?: string;
}

const MAX_MERGES_BYTES = 2 ** 25;

/** A merged range keeps its value in its first cell alone, though a reader sees it beside every row. */
class Merges {
  /** The highest last. */
  private readonly coming: Merge[];
  private current: Merge[] = [];

  /** The ranges are listed after the rows that need them, so they are looked up first. */
  constructor(xml: Buffer) {
    const start = xml.lastIndexOf('sheetData>');
    if (start >= 0 && xml.length - start > MAX_MERGES_BYTES) throw damagedWorkbook();
    const tail = start < 0 ? '' : xml.toString('latin1', start);
    this.coming = [...tail.matchAll(/mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)/g)]
      .map(([, left = '', top, right = '', bottom]) => ({
        top: Number(top),
        bottom: Number(bottom),
        left: columnOf(left),
        right: Math.min(columnOf(right), MAX_COLUMNS - 1),
      }))
      .sort((a, b) => b.top - a.top);
  }

  spread(line: number, cells: Cell[]): void {
    while ((this.coming.at(-1)?.top ?? Infinity) <= line) this.current.push(...this.coming.splice(-1));
    this.current = this.current.filter(({ bottom }) => bottom >= line);
    const width = this.current.reduce((sum, { left, right }) => sum + Math.max(right - left + 1, 1), 0);
    if (width > 2 * MAX_COLUMNS) throw damagedWorkbook();
    for (const merge of this.current) {
      const { top, left, right } = merge;
      if (line === top) merge.text = textOf(cells[left]);
      if (!merge.text) continue;
      if (line > top && left <= right) place(cells, left, { text: merge.text, merged: true });
      for (let column = left + 1; column <= right; column += 1) place(cells, column, { text: '', merged: true });
    }
  }
}
