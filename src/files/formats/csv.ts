import { setImmediate } from 'node:timers/promises';
import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MAX_LINE_BYTES, MAX_ROWS, MAX_TITLE_ROWS, tooManyRows } from '../limits';
import { FileError } from '../source';
import type { Sheet, SheetRow } from './sheet';
import { countLineEnds, CR, LF } from './slices';

const DELIMITERS = [',', ';', '\t', '|', '，'];
const LINE_END = /\r\n|\n|\r/;

/** One sheet for each delimiter that the text may have. Only the header can tell which is meant. */
export function csvSheets(utf8: Buffer): Sheet[] {
  refuseTooManyLines(utf8);
  const stated = /^"?sep=([^\r\n"])"?[,;\t]*[\r\n]/i.exec(utf8.toString('utf8', 0, 256))?.[1];
  const head = utf8.subarray(0, 16 * MAX_LINE_BYTES);
  const delimiters = stated
    ? [stated]
    : DELIMITERS.filter((delimiter) => delimiter === ',' || head.includes(delimiter));
  return delimiters.map((delimiter) => ({ format: 'CSV', delimiter, rows: () => rowsOf(utf8, delimiter) }));
}

function refuseTooManyLines(utf8: Buffer): void {
  if (utf8.length <= MAX_ROWS) return;
  const lineEnd = utf8.includes(LF) ? LF : CR;
  for (let at = utf8.indexOf(lineEnd), lines = 1; at >= 0; at = utf8.indexOf(lineEnd, at + 1), lines += 1) {
    if (lines > MAX_ROWS + MAX_TITLE_ROWS) throw tooManyRows();
  }
}

async function* rowsOf(utf8: Buffer, delimiter: string): AsyncGenerator<SheetRow[]> {
  for (let start = 0, line = 1; start < utf8.length;) {
    const end = endOfBatch(utf8, start, line);
    const text = utf8.toString('utf8', start, end);
    const batch = text.includes('"') ? quotedRows(text, delimiter, line) : plainRows(text, delimiter, line);
    yield batch.rows;
    line += batch.lines;
    start = batch.bytes === undefined ? end : start + batch.bytes;
    await setImmediate();
  }
}

function endOfBatch(utf8: Buffer, start: number, line: number): number {
  if (utf8.length - start <= MAX_LINE_BYTES) return utf8.length;
  const window = utf8.subarray(start, start + MAX_LINE_BYTES + 1);
  const last = Math.max(window.lastIndexOf(LF), window.lastIndexOf(CR));
  if (last < 0) throw new FileError(`The line is longer than ${MAX_LINE_BYTES} bytes. Put each row on a line.`, line);
  const end = start + last + 1;
  return utf8[end - 1] === CR && utf8[end] === LF ? end + 1 : end;
}

interface Batch {
  readonly rows: SheetRow[];
  readonly lines: number;
  /** Set if the rows take up only the start of the text. */
  readonly bytes?: number;
}

/** Text with no quotes needs no parser, and this is several times as fast. */
function plainRows(text: string, delimiter: string, first: number): Batch {
  const lines = text.split(text.includes('\r') ? LINE_END : '\n');
  if (lines.at(-1) === '') lines.pop();
  return {
    rows: lines.map((line, index) => ({ line: first + index, cells: line.split(delimiter) })),
    lines: lines.length,
  };
}

function quotedRows(text: string, delimiter: string, first: number): Batch {
  const { records, isWhole } = parseRecords(text, delimiter, first);
  let line = first;
  const rows = records.map((cells) => {
    const row = { line, cells: cells.map(unquoted) };
    line += 1;
    for (const cell of cells) {
      if (!LINE_END.test(cell)) continue;
      refuseSwallowedRows(cell, delimiter, cells.length, row.line);
      line += countLineEnds(cell);
    }
    return row;
  });
  const lines = line - first;
  if (isWhole) return { rows, lines };
  return { rows, lines, bytes: Buffer.byteLength(text.split(/(?<=\n|\r(?!\n))/, lines).join('')) };
}

/** The parser keeps the quotes of a cell that has spaces after them. */
function unquoted(cell: string): string {
  return cell.startsWith('"') && /[ \t]$/.test(cell) ? cell.trimEnd().replace(/^"(.*)"$/s, '$1') : cell;
}

/** The records before any that is broken. That one starts the next batch, which may hold the rest of it. */
function parseRecords(text: string, delimiter: string, first: number): { records: string[][]; isWhole: boolean } {
  const options: Options = {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
  };
  try {
    return { records: parse(text, options), isWhole: true };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const whole = Number(error.records);
    if (whole > 0) return { records: parse(text, { ...options, to: whole }), isWhole: false };
    throw new FileError('A quote (") opens on this line and is never closed. Close it, or send the whole file.', first);
  }
}

/** Two stray quotes make one well-formed cell of all the rows between them. */
function refuseSwallowedRows(cell: string, delimiter: string, width: number, line: number): void {
  const [, ...later] = cell.split(LINE_END);
  const delimiters = cell.split(delimiter).length - 1;
  if (width > 1 && delimiters >= Math.max(width - 1, 2) && later.some((text) => text.includes(delimiter))) {
    throw new FileError(
      'A quote (") opens on this line and takes in what looks like the next row. Remove the quote, or the line break in the cell.',
      line,
    );
  }
}
