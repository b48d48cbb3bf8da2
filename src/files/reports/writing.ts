import { stringify } from 'csv-stringify/sync';
import writeXlsxFile from 'write-excel-file/node';
import { InputError } from '../../domain/errors';

export const FORMATS = ['csv', 'xlsx'] as const;
export type Format = (typeof FORMATS)[number];

export type Cell = string | number | null;

export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

const MAX_SHEET_ROWS = 2 ** 20;

/** Text stays text in a spreadsheet, whatever it starts with: xlsx types each cell, and CSV puts a ' before a formula. */
export async function writeTable({ headings, rows }: Table, format: Format): Promise<Buffer> {
  const all = [headings, ...rows];
  if (format === 'csv') {
    // Without the byte order mark, Excel misreads Chinese names.
    return Buffer.from(
      stringify(all, { bom: true, escape_formulas: true, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ }),
    );
  }
  if (all.length > MAX_SHEET_ROWS) throw new InputError(`A sheet holds ${MAX_SHEET_ROWS} rows. Ask for CSV.`);
  const cells = all.map((row) =>
    row.map((value) => (typeof value === 'string' ? { type: String, value, format: '@' } : value)),
  );
  return writeXlsxFile(cells, { sheet: 'Large open positions', stickyRowsCount: 1 }).toBuffer();
}
