import { isAscii, isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { quoted } from '../../domain/errors';
import { theOption, type Encoding } from '../read-options';
import { FileError } from '../source';
import { guessCodePage, type Guess } from './code-pages';
import { countLineEnds, slicesOf } from './slices';

export interface Decoded {
  readonly utf8: Buffer;
  readonly encoding: Encoding;
  /** Says how the text was taken, if it is valid in another encoding too. */
  readonly doubt?: string;
}

const MARKS: readonly (readonly [Encoding, Buffer])[] = [
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
  ['gb18030', Buffer.of(0x84, 0x31, 0x95, 0x33)],
];
const DOS_END_OF_FILE = 0x1a;

const NOT_TEXT = 'The file is damaged, or is not text. Save it as UTF-8 text, such as "CSV UTF-8".';

/** `words` are Chinese words that the file is likely to hold, which tell one code page from another. */
export async function decode(bytes: Buffer, stated?: Encoding, words: readonly string[] = []): Promise<Decoded> {
  const steps = decoding(bytes, stated, words);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await setImmediate();
  }
}

/** For small files. */
export function decodeAtOnce(bytes: Buffer, stated?: Encoding): Decoded {
  const steps = decoding(bytes, stated, []);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Whether the file starts with a byte-order mark, or is plainly UTF-16. */
export function isMarkedOrWide(bytes: Buffer): boolean {
  return (markOf(bytes) ?? unmarkedUtf16(bytes)) !== undefined;
}

function markOf(bytes: Buffer): (typeof MARKS)[number] | undefined {
  return MARKS.find(([, start]) => bytes.subarray(0, start.length).equals(start));
}

/** A file's own mark outranks the option, so that one option can serve several files. */
function* decoding(bytes: Buffer, stated: Encoding | undefined, words: readonly string[]): Generator<void, Decoded> {
  const [marked, mark] = markOf(bytes) ?? [];
  const body = bytes.subarray(mark?.length);
  const known = marked ?? unmarkedUtf16(body) ?? stated;
  if (!known?.startsWith('utf-16') && body.includes(0)) throw new FileError(NOT_TEXT);
  const { encoding, doubt }: Guess = known ? { encoding: known } : guess(body, words);
  const utf8 = encoding === 'utf-8' && isUtf8(body) ? body : yield* transcode(body, encoding);
  if (utf8.includes(0)) throw new FileError(NOT_TEXT);
  const isOverruled = known !== undefined && !marked && !known.startsWith('utf') && !isAscii(body) && isUtf8(body);
  return {
    utf8: utf8.at(-1) === DOS_END_OF_FILE ? utf8.subarray(0, -1) : utf8,
    encoding,
    doubt: isOverruled ? `The file looks like UTF-8, but is read as ${encoding}, as asked.` : doubt,
  };
}

/** Digits, delimiters and line ends have a zero byte each, always on one side. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const head = bytes.subarray(0, 4096);
  const zerosAt = (side: number): number => head.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < Math.max(head.length / 16, 4 * Math.min(even, odd), 2)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function guess(bytes: Buffer, words: readonly string[]): Guess {
  if (isAscii(bytes)) return { encoding: 'utf-8' };
  if (!isUtf8(bytes)) return guessCodePage(bytes, words);
  // A few Chinese characters in a code page can happen to be UTF-8 for Greek, Cyrillic, Hebrew or Arabic letters.
  const head = bytes.toString('utf8', 0, 2 ** 20).normalize('NFC');
  const odd = /[\u0800-\ufffc]/.test(head) ? undefined : /[\u0180-\u0393\u0395-\u07ff]+/.exec(head)?.[0];
  return {
    encoding: 'utf-8',
    doubt:
      odd && `The file is read as UTF-8, which gives ${quoted(odd)}. If that is wrong, give ${theOption('encoding')}.`,
  };
}

function* transcode(bytes: Buffer, encoding: Encoding): Generator<void, Buffer> {
  if (encoding.startsWith('utf-16') && bytes.length % 2 === 1) {
    throw new FileError('The file ends in the middle of a character, so it has been cut short. Send it again.');
  }
  const decoder = iconv.getDecoder(encoding);
  const parts: Buffer[] = [];
  let held = '';
  const add = (text: string): void => {
    const bad = text.search(/[\ufffd\p{Cs}]/u);
    if (bad < 0) return void parts.push(Buffer.from(text));
    const before = parts.reduce((count, part) => count + countLineEnds(part.toString()), 0);
    throw new FileError(
      `The line is not ${encoding} text: the file is cut short, mixes encodings or has another. Save it as "CSV UTF-8", or give ${theOption('encoding')}.`,
      1 + before + countLineEnds(text.slice(0, bad)),
    );
  };
  for (const slice of slicesOf(bytes)) {
    const text = held + decoder.write(slice);
    // Neither a surrogate pair nor a line end may be parted.
    held = /[\r\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    add(text.slice(0, text.length - held.length));
    yield;
  }
  add(held + (decoder.end() ?? ''));
  return Buffer.concat(parts);
}
