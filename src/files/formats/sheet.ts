/** A cell of a format that knows more of it than its text. */
export interface RichCell {
  readonly text: string;
  /** The exact value of a number, with a point, whatever its text shows. */
  readonly number?: string;
  /** Why the cell has no value that can be used. It follows the name of its column in a message. */
  readonly fault?: string;
  /** It lies under a merged cell that starts elsewhere. */
  readonly merged?: boolean;
}

export type Cell = string | RichCell;

export interface SheetRow {
  /** The line on which it starts, or its row number in a workbook. */
  readonly line: number;
  readonly cells: readonly Cell[];
  readonly hidden?: boolean;
}

/** Rows of cells, whatever format they came in. */
export interface Sheet {
  readonly format: 'CSV' | 'JSON' | 'XLSX';
  /** Its name in a workbook, or its key in a JSON file. */
  readonly name?: string;
  /** Set where a cell's column is told only by counting these. */
  readonly delimiter?: string;
  /** Starts from the top each time, and lets the event loop run between batches. */
  rows(): AsyncIterable<readonly SheetRow[]>;
}

const NEEDS_CLEANING = /[^ -~]|^[=']/;
const INVISIBLE = /[\u00ad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060\ufeff]|\u200d(?!\p{Extended_Pictographic})/gu;
const FULL_WIDTH = /[０-９Ａ-Ｚａ-ｚ．－＿]/g;
/** How exports stop a spreadsheet from dropping leading zeros. */
const KEPT_AS_TEXT = /^="(.*)"$|^'(\d+)$/;

/** A cell's text, without stray spaces, invisible marks or full-width letters and digits. */
export function textOf(cell: Cell | undefined = ''): string {
  const text = (typeof cell === 'string' ? cell : cell.text).trim();
  if (!NEEDS_CLEANING.test(text)) return text;
  return text
    .normalize('NFC')
    .replace(INVISIBLE, '')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replaceAll('\u00a0', ' ')
    .replace(KEPT_AS_TEXT, '$1$2')
    .trim();
}

export function isBlank(cell: Cell | undefined): boolean {
  return textOf(cell) === '' && (typeof cell !== 'object' || cell.fault === undefined);
}
