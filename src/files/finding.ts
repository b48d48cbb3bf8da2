import { quoted } from '../domain/errors';
import { csvSheets } from './formats/csv';
import { decode } from './formats/encoding';
import { jsonSheets, looksLikeJson } from './formats/json';
import { isBlank, type Sheet, type SheetRow } from './formats/sheet';
import { listOf, refuseKnownFormat, unpack, type Unpacked } from './formats/unpacking';
import { workbookSheets } from './formats/workbook';
import type { Header, HeaderReader } from './layout';
import { MAX_TITLE_ROWS } from './limits';
import { theOption, type Encoding, type ReadOptions } from './read-options';
import { FileError, type Source } from './source';

/** A sheet, with the row near its top that is most like a header. */
export interface Found<Column extends string> {
  readonly sheet: Sheet;
  readonly header: Header<Column>;
  /** The rows above the header that are not blank. */
  readonly titles: readonly SheetRow[];
  readonly entry?: string;
  readonly encoding?: Encoding;
  readonly doubt?: string;
}

/** An entry with such a name may hold rows, so it is never passed over for being unreadable. */
const TABLE_NAME = /\.(csv|tsv|xls[xm]?|jsonl?|ndjson)(\.gz)?$/i;

/** Finds the one table in a file that has a layout's columns. */
export async function findTable<Column extends string>(
  source: Source,
  headers: HeaderReader<Column>,
  notice: (message: string) => void,
): Promise<Found<Column>> {
  const files = await unpack(source);
  const all: Found<Column>[] = [];
  const unreadable: string[] = [];
  for (const file of files) {
    try {
      all.push(...(await tablesIn(file, headers, source.options ?? {})));
    } catch (error) {
      if (!(error instanceof FileError) || file.entry === undefined) throw error;
      if (files.length > 1 && !TABLE_NAME.test(file.entry)) unreadable.push(file.entry);
      else throw new FileError(`In ${quoted(file.entry)}: ${error.message}`, error.line);
    }
  }
  const chosen = choose(all, headers);
  const others = all.filter((found) => found !== chosen).map(placeOf);
  const unread = [...others.filter(Boolean), ...unreadable];
  if (unread.length > 0)
    notice(`Only ${quoted(placeOf(chosen) || 'the top level')} is read, and not ${listOf(unread)}.`);
  if (chosen.doubt) notice(chosen.doubt);
  return chosen;
}

function placeOf({ entry, sheet }: Found<string>): string {
  return [entry, sheet.name].filter(Boolean).join(': ');
}

function choose<Column extends string>(all: readonly Found<Column>[], headers: HeaderReader<Column>): Found<Column> {
  const whole = all.filter(({ header }) => header.missing.length === 0);
  const english = whole.filter(({ sheet }) => /^eng(lish)?$/i.test(sheet.name ?? ''));
  const [first, second] = headers.layout.isPublishedList && english.length > 0 ? english : whole;
  if (first && second) {
    const option = theOption(first.entry === second.entry ? 'sheet' : 'entry');
    throw new FileError(
      `Each of ${listOf(whole.map(placeOf))} has the columns. Join them, or choose one with ${option}.`,
    );
  }
  if (first) return first;
  const nearest = likeliest(all);
  if (!nearest) throw new FileError('The file is empty.');
  const place = placeOf(nearest) && `In ${quoted(placeOf(nearest))}: `;
  throw new FileError(place + headers.describeLack(nearest.header), nearest.header.line);
}

function likeliest<T extends { readonly header: Header<string> }>(candidates: readonly T[]): T | undefined {
  return candidates.toSorted(
    ({ header: a }, { header: b }) =>
      Math.sign(a.missing.length) - Math.sign(b.missing.length) || b.indexes.size - a.indexes.size,
  )[0];
}

async function tablesIn<Column extends string>(
  { entry, content }: Unpacked,
  headers: HeaderReader<Column>,
  options: ReadOptions,
): Promise<Found<Column>[]> {
  const scanAll = async (sheets: Sheet[], more?: Partial<Found<Column>>): Promise<Found<Column>[]> => {
    const tables: Found<Column>[] = [];
    for (const sheet of sheets) {
      const top = await scanTop(sheet, headers);
      if (top) tables.push({ sheet, entry, ...top, ...more });
    }
    return tables;
  };
  if (!Buffer.isBuffer(content)) return scanAll(named(await workbookSheets(content), options.sheet));

  refuseKnownFormat(content);
  const { utf8, ...decoded } = await decode(content, options.encoding, headers.chineseWords);
  if (looksLikeJson(utf8)) return scanAll(named(await jsonSheets(utf8), options.sheet), decoded);

  // Quotes that are sound under the right delimiter can be broken under a wrong one.
  const tables: Found<Column>[] = [];
  let fault: FileError | undefined;
  for (const sheet of csvSheets(utf8)) {
    try {
      tables.push(...(await scanAll([sheet], decoded)));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      fault ??= error;
    }
  }
  const best = likeliest(tables);
  if (fault && best?.header.missing.length !== 0) throw fault;
  return best ? [best] : [];
}

function named(sheets: Sheet[], wanted: string | undefined): Sheet[] {
  const names = sheets.flatMap(({ name }) => name ?? []);
  if (wanted === undefined || names.length === 0) return sheets;
  const chosen = sheets.filter(({ name }) => name?.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (chosen.length > 0) return chosen;
  throw new FileError(`No sheet is named ${quoted(wanted)}. Give ${theOption('sheet')} as one of ${listOf(names)}.`);
}

async function scanTop<Column extends string>(
  sheet: Sheet,
  headers: HeaderReader<Column>,
): Promise<Pick<Found<Column>, 'header' | 'titles'> | undefined> {
  const seen: { header: Header<Column>; titles: SheetRow[] }[] = [];
  const titles: SheetRow[] = [];
  for await (const rows of sheet.rows()) {
    for (const row of rows) {
      if (row.cells.every(isBlank)) continue;
      const header = headers.read(row);
      if (header.missing.length === 0) return { header, titles };
      seen.push({ header, titles: [] });
      if (titles.push(row) >= MAX_TITLE_ROWS) return likeliest(seen);
    }
  }
  return likeliest(seen);
}
