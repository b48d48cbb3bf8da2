import { StringDecoder } from 'node:string_decoder';
import { setImmediate } from 'node:timers/promises';
import { decode, isMarkedOrWide } from '../formats/encoding';
import { unpack } from '../formats/unpacking';
import { FileError, type Source } from '../source';

/** One text file: the source itself, or one of those in its archive. */
export interface Member {
  readonly name: string;
  /** Its lines, some hundreds at a time. */
  lines(): AsyncIterable<string[]>;
}

const SLICE_BYTES = 1 << 16;
const MAX_LINE_LENGTH = 4096;
/** A return at the end of a slice waits for the line feed that may follow it. */
const LINE_END = /\r?\n|\r(?!$)/;

/** No option has a say: the file is kept as it came, and must read the same each time that it is used. */
export async function membersOf({ name, bytes }: Source): Promise<Member[]> {
  const unpacked = await unpack({ name, bytes });
  const files = unpacked.length === 1 ? unpacked : unpacked.filter(({ entry = '' }) => /\.lis(\.gz)?$/i.test(entry));
  if (files.length === 0) throw new FileError('The zip holds no .lis file.');
  return files.map(({ entry, content }) => {
    if (!Buffer.isBuffer(content)) throw new FileError('The file is a workbook. Load the .lis file as HKEX gives it.');
    return { name: entry === undefined ? name : `${name}/${entry}`, lines: () => linesOf(content) };
  });
}

async function* linesOf(content: Buffer): AsyncGenerator<string[]> {
  // The layout counts its columns in bytes, whatever the code page, unless an editor has saved the file as Unicode.
  const isUnicode = isMarkedOrWide(content);
  const bytes = isUnicode ? (await decode(content)).utf8 : content;
  const decoder = new StringDecoder(isUnicode ? 'utf8' : 'latin1');
  let rest = '';
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    const lines = (rest + decoder.write(bytes.subarray(start, start + SLICE_BYTES))).split(LINE_END);
    rest = lines.pop() ?? '';
    yield lines;
    if (rest.length > MAX_LINE_LENGTH) throw new FileError('The file is not lines of text in the U2 layout.');
    await setImmediate();
  }
  yield [rest.replace(/\r$/, '')];
}
