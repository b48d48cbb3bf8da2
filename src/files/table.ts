import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../domain/errors';
import type { Rulebook } from '../domain/rules/rulebook';
import type { IsoDate } from '../domain/time';
import type { Problems } from './problems';
import type { Source } from './source';

/** What every reader needs besides the file. */
export interface ReadContext {
  readonly rulebook: Rulebook;
  /** The business date on which the file's series names are meant, and its rows' default date. */
  readonly date: IsoDate;
  readonly problems: Problems;
}

export interface Layout<Column extends string> {
  /** A file must have all the columns of at least one of these. */
  readonly forms: readonly (readonly Column[])[];
  readonly optional?: readonly Column[];
}

/** A value read from a file, with the line that it stands on. */
export type Lined<T> = T & { readonly line: number };

export class Row<Column extends string> {
  constructor(
    readonly line: number,
    private readonly cells: readonly string[],
    private readonly indexes: ReadonlyMap<Column, number>,
  ) {}

  /** Whether the file has the column at all. */
  has(column: Column): boolean {
    return this.indexes.has(column);
  }

  /** Empty for a blank cell or a missing column. */
  text(column: Column): string {
    return this.cells[this.indexes.get(column) ?? -1]?.trim() ?? '';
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
}

const SLICE_BYTES = 1 << 16;

function* slicesOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) yield bytes.subarray(start, start + SLICE_BYTES);
}

/** The one way from a user's table to typed rows. A row that `read` refuses becomes a problem, and the rest go on. */
export async function readTable<Column extends string, T>(
  source: Source,
  layout: Layout<Column>,
  { problems }: ReadContext,
  read: (row: Row<Column>) => T,
): Promise<T[]> {
  if (!isUtf8(source.bytes) || source.bytes.includes(0)) {
    problems.error(source.name, null, 'The file is not UTF-8 text. Save it as "CSV UTF-8".');
    return [];
  }
  const records: AsyncIterable<string[]> = Readable.from(slicesOf(source.bytes)).pipe(
    parse({ bom: true, relax_column_count: true, record_delimiter: ['\r\n', '\n', '\r'] }),
  );
  const rows: T[] = [];
  let header: { width: number; indexes: Map<Column, number> } | undefined;
  let line = 0;
  try {
    for await (const cells of records) {
      line += 1;
      if (cells.every((cell) => cell.trim() === '')) continue;
      if (!header) {
        header = problems.attempt(source.name, line, () => ({
          width: cells.length,
          indexes: findColumns(cells, layout),
        }));
        if (!header) return [];
        continue;
      }
      const { width, indexes } = header;
      problems.attempt(source.name, line, () => {
        if (cells.length !== width) throw new InputError(`The row has ${cells.length} cells, and the header ${width}.`);
        rows.push(read(new Row(line, cells, indexes)));
      });
    }
    if (!header) problems.error(source.name, null, 'The file is empty.');
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    problems.error(source.name, Number(error.lines), `The file is not well-formed CSV. ${error.message}`);
  }
  return rows;
}

function findColumns<Column extends string>(
  cells: readonly string[],
  { forms, optional = [] }: Layout<Column>,
): Map<Column, number> {
  const headings = cells.map((cell) => cell.trim().toLowerCase());
  const indexes = new Map<Column, number>();
  for (const column of [...forms.flat(), ...optional]) {
    const index = headings.indexOf(column);
    if (index !== headings.lastIndexOf(column)) throw new InputError(`The header has two columns named ${column}.`);
    if (index >= 0) indexes.set(column, index);
  }
  if (!forms.some((form) => form.every((column) => indexes.has(column)))) {
    throw new InputError(`The header must name the columns ${forms.map((form) => form.join(', ')).join('; or ')}.`);
  }
  return indexes;
}
