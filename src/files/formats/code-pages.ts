import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quoted } from '../../domain/errors';
import { theOption, type Encoding } from '../read-options';
import { FileError } from '../source';
import { CR, LF, SLICE_BYTES } from './slices';

export interface Guess {
  readonly encoding: Encoding;
  readonly doubt?: string;
}

interface Candidate {
  readonly encoding: Encoding;
  readonly text: string;
  /** The share of its distinct characters beyond ASCII that are in everyday use. */
  readonly score: number;
}

const CODE_PAGES = ['big5', 'gb18030', 'windows-1252'] as const;
const SAMPLE_BYTES = 2 ** 18;
const LIKELY_SCORE = 0.75;
const CLEAR_LEAD = 0.15;

/**
 * Code pages that are not read, but whose words pass for everyday Chinese. A code that was taken so would no longer
 * match the same code in another file, and a holder would lose its controller.
 */
const FOREIGN: Record<string, (sample: Buffer) => boolean> = {
  Cyrillic: (sample) => {
    const runs = iconv.decode(sample, 'windows-1251').match(/[^\0-\x7f]+/g) ?? [];
    return runs.some(({ length }) => length > 3) && runs.every((run) => /^«?(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|№)»?$/.test(run));
  },
  // These rows of its standard hold the syllables.
  Korean: (sample) => isAscii(Buffer.from(sample.toString('latin1').replace(/[\xb0-\xc8][\xa1-\xfe]/g, ''))),
};

/**
 * Most Big5 text is valid GB18030 too, and the other way round, but the wrong one gives rare characters.
 * A name or two may give none, and then only the user can tell.
 */
export function guessCodePage(bytes: Buffer, words: readonly string[]): Guess {
  const lines = linesBeyondAscii(bytes);
  if (isDamagedUtf8(lines)) return { encoding: 'utf-8' };
  const sample = Buffer.concat(lines.flatMap((line) => [line, Buffer.of(LF)]));
  const valid = CODE_PAGES.map((encoding) => candidateOf(sample, encoding))
    .filter(({ text }) => !text.includes('\ufffd'))
    .sort((a, b) => b.score - a.score);

  const [worded, alsoWorded] = valid.filter(({ text }) => words.some((word) => text.includes(word)));
  if (worded && !alsoWorded) return { encoding: worded.encoding };
  const [best, next] = valid;
  const foreign = Object.keys(FOREIGN).filter((script) => FOREIGN[script]?.(sample));
  if (best && best.score >= LIKELY_SCORE && best.score - (next?.score ?? 0) >= CLEAR_LEAD && foreign.length === 0) {
    const doubt = `The file is read as ${reading(best)}. If that is wrong, give ${theOption('encoding')}.`;
    return { encoding: best.encoding, doubt };
  }
  const could = [...valid.map(reading), ...foreign.map((script) => `${script} text`)];
  const readings = could.length > 0 ? ` It could be ${could.join(', or ')}.` : '';
  throw new FileError(
    `The file is not UTF-8, and its encoding cannot be told.${readings} Save it as "CSV UTF-8", or give ${theOption('encoding')}.`,
    lineAt(bytes, (lines[0]?.byteOffset ?? 0) - bytes.byteOffset),
  );
}

function reading({ encoding, text }: Candidate): string {
  return `${encoding}, which gives ${quoted(/\w{0,12}[^\0-\x7f][^,;|"\t\n]{0,12}/.exec(text)?.[0] ?? '')}`;
}

function lineAt(bytes: Buffer, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at += 1) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line += 1;
  return line;
}

function linesBeyondAscii(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = 0, size = 0; end <= bytes.length && size < SAMPLE_BYTES; end += 1) {
    if (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) continue;
    const line = bytes.subarray(start, Math.min(end, start + SLICE_BYTES));
    start = end + 1;
    if (line.length === 0 || isAscii(line)) continue;
    lines.push(line);
    size += line.length;
  }
  return lines;
}

/** Text in a code page is hardly ever UTF-8 for a whole line, so such lines mean a cut or mixed file. */
function isDamagedUtf8(lines: readonly Buffer[]): boolean {
  const whole = lines.filter((line) => isUtf8(line));
  return whole.length * 2 >= lines.length || whole.some((line) => /\p{Script=Han}{3}/u.test(line.toString()));
}

function candidateOf(sample: Buffer, encoding: Encoding): Candidate {
  const text = iconv.decode(sample, encoding);
  const isWestern = encoding === 'windows-1252';
  const units = [...new Set(text.match(isWestern ? /[^\0-\x7f]+/g : /[^\0-\x7f]/gu))];
  const everyday = units.filter((unit) => (isWestern ? WESTERN.test(unit) : isEverydayChinese(unit)));
  return { encoding, text, score: everyday.length / units.length };
}

/** Accented letters come one or two at a time, and signs alone. */
const WESTERN = /^(?:[à-öø-ÿßœš]{1,2}|[À-ÖØ-ÝŒŠ]|Ç[ÃÕ]|[\u00a0€£¥©®°–—‘’“”•…·])$/;

/** Each standard puts its punctuation and its frequent characters in blocks of their own. */
function isEverydayChinese(character: string): boolean {
  const codeIn = (encoding: Encoding): number => {
    const bytes = iconv.encode(character, encoding);
    return bytes.length === 2 ? bytes.readUInt16BE() : 0;
  };
  if (/[\u3000-\u3011\uff01-\uff5e\u2013\u2014\u2212]/.test(character)) return true;
  const [big5, gb] = [codeIn('big5'), codeIn('gb18030')];
  return (big5 >= 0xa440 && big5 <= 0xc67e) || (gb >= 0xb0a1 && gb <= 0xd7f9 && (gb & 0xff) >= 0xa1);
}
