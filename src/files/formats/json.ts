import { setImmediate } from 'node:timers/promises';
import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { entryOf } from '../../domain/maps';
import { MAX_COLUMNS, MAX_LINE_BYTES, MAX_PARTS, MAX_ROWS, tooManyColumns, tooManyRows } from '../limits';
import { FileError } from '../source';
import type { Cell, Sheet, SheetRow } from './sheet';
import { CR, LF, slicesOf } from './slices';

const MAX_DEPTH = 32;
const NESTED: Cell = { text: '', fault: 'holds a list or an object, where one value belongs' };
const REPEATED: Cell = { text: '', fault: 'is given twice' };

/** An object or an array, with the values that it holds directly. */
interface Item {
  /** The keys that lead to the list that it is in, or null if it is part of a row. */
  readonly list: string | null;
  readonly line: number;
  /** Null for an array. */
  readonly keys: string[] | null;
  readonly cells: Cell[];
  /** The keys that lead to it, or null if it is inside an array. */
  readonly path: string | null;
}

export function looksLikeJson(utf8: Buffer): boolean {
  return /^\s*(\{\s*["}]|\[\s*["[\]{])/.test(utf8.toString('utf8', 0, 4096));
}

/** One sheet for each list of records, be it the whole file, its lines, or a member of an object. */
export async function jsonSheets(utf8: Buffer): Promise<Sheet[]> {
  const lists = new Map<string, { line: number; rows: number; columns: Map<string, number> }>();
  for await (const items of itemsOf(utf8)) {
    for (const { list, line, keys } of items) {
      const found = entryOf(lists, list ?? '', () => ({ line, rows: 0, columns: new Map<string, number>() }));
      for (const key of keys ?? []) entryOf(found.columns, key, () => found.columns.size);
      if ((found.rows += 1) > MAX_ROWS) throw tooManyRows();
      if (found.columns.size > MAX_COLUMNS) throw tooManyColumns(line);
      if (lists.size > MAX_PARTS) throw new FileError(`The file holds more than ${MAX_PARTS} lists.`, line);
    }
  }
  return [...lists].map(([name, { line, columns }]) => ({
    format: 'JSON',
    name: name || undefined,
    async *rows() {
      if (columns.size > 0) yield [{ line, cells: [...columns.keys()] }];
      for await (const items of itemsOf(utf8)) {
        yield items.filter(({ list }) => list === name).map((item) => rowOf(item, columns));
      }
    },
  }));
}

function rowOf({ line, keys, cells: values }: Item, columns: ReadonlyMap<string, number>): SheetRow {
  if (!keys) return { line, cells: values };
  const cells = new Array<Cell>(columns.size).fill('');
  keys.forEach((key, at) => (cells[columns.get(key) ?? 0] = keys.indexOf(key) < at ? REPEATED : (values[at] ?? '')));
  return { line, cells };
}

/** Keeps a number's digits, which a float would round. */
class ExactTokenizer extends Tokenizer {
  digits = '';

  protected override parseNumber(digits: string): number {
    this.digits = digits;
    return 0;
  }
}

async function* itemsOf(utf8: Buffer): AsyncGenerator<Item[]> {
  const tokenizer = new ExactTokenizer();
  const grammar = new TokenParser({ paths: [], keepStack: false, separator: '' });
  const collector = new Collector();
  let bytesInToken = 0;
  grammar.onValue = () => {};
  tokenizer.onToken = ({ token, value }) => {
    bytesInToken = 0;
    grammar.write({ token, value });
    const { digits } = tokenizer;
    collector.take(token, token === TokenType.NUMBER ? { text: digits, number: digits } : String(value ?? ''));
  };
  const feed = (write: () => void): void => {
    try {
      write();
    } catch (error) {
      if (error instanceof FileError) throw error;
      throw new FileError('The file is not well-formed JSON here. Mend it, or send the whole file.', collector.line);
    }
  };

  for (const slice of slicesOf(utf8)) {
    const offset = slice.byteOffset - utf8.byteOffset;
    feed(() => {
      for (let start = 0, at = 0; at < slice.length; at += 1) {
        const endsLine = slice[at] === LF || (slice[at] === CR && utf8[offset + at + 1] !== LF);
        if (!endsLine && at < slice.length - 1) continue;
        tokenizer.write(slice.subarray(start, at + 1));
        start = at + 1;
        if (endsLine) collector.line += 1;
      }
    });
    if ((bytesInToken += slice.length) > 2 * MAX_LINE_BYTES) {
      throw new FileError(`A value is longer than ${MAX_LINE_BYTES} bytes.`, collector.line);
    }
    yield collector.done.splice(0);
    await setImmediate();
  }
  const unclosed = collector.open.at(-1);
  if (unclosed) throw new FileError('The JSON that opens here is never closed. Send the whole file.', unclosed.line);
  feed(() => tokenizer.end());
}

/** Gathers rows from tokens that are known to be in good order. */
class Collector {
  line = 1;
  readonly open: Item[] = [];
  readonly done: Item[] = [];

  take(token: TokenType, cell: Cell): void {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) this.start(token === TokenType.LEFT_BRACE);
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) this.end();
    else if (token !== TokenType.COLON && token !== TokenType.COMMA) this.add(cell);
  }

  private start(isObject: boolean): void {
    if (this.open.length >= MAX_DEPTH) throw new FileError(`The JSON is nested over ${MAX_DEPTH} deep.`, this.line);
    const parent = this.open.at(-1);
    const item = { line: this.line, keys: isObject ? [] : null, cells: [] };
    if (!parent) this.open.push({ ...item, list: '', path: '' });
    else if (!parent.keys && parent.path !== null) this.open.push({ ...item, list: parent.path, path: null });
    else {
      this.add(NESTED);
      const path = parent.path === null ? null : [parent.path, parent.keys?.at(-1)].filter(Boolean).join('.');
      this.open.push({ ...item, list: isObject ? null : path, path });
    }
  }

  private add(cell: Cell): void {
    const item = this.open.at(-1);
    if (!item) throw new FileError('A value stands outside any record. Remove it.', this.line);
    if (item.cells.length >= MAX_COLUMNS) throw tooManyColumns(this.line);
    if (item.keys?.length === item.cells.length && typeof cell === 'string') item.keys.push(cell);
    else item.cells.push(cell);
  }

  private end(): void {
    const item = this.open.pop();
    if (item && item.list !== null && item.cells.length > 0) this.done.push(item);
  }
}
