import { posix } from 'node:path';
import { quoted } from '../../domain/errors';
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from '../limits';
import { theOption } from '../read-options';
import { FileError, type Source } from '../source';
import { Allowance, ungzip, Zip } from './archives';
import { WORKBOOK_PART } from './workbook';

/** A file that is no archive: the user's own, or one from inside it. */
export interface Unpacked {
  /** Its name in a zip archive. */
  readonly entry?: string;
  /** A workbook is a zip archive of its parts. */
  readonly content: Buffer | Zip;
}

const MAX_NESTING = 3;
const SAVE_AGAIN = 'Open it in Excel, and save it as "Excel Workbook (.xlsx)" or "CSV UTF-8"';
/** What archivers and office programs leave beside the files. */
const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$|~\$|Thumbs\.db$)/;

const REFUSED_FORMATS: readonly (readonly [start: RegExp, message: string])[] = [
  // eslint-disable-next-line no-control-regex -- the signature is binary
  [/^\xd0\xcf\x11\xe0/, `The file is an old .xls workbook, or has a password. ${SAVE_AGAIN}, with no password.`],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, `The file is a web page or XML. ${SAVE_AGAIN}.`],
  [/^%PDF-/, 'The file is a PDF. Export the same report as CSV or xlsx.'],
  [/^(7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/, 'Only zip and gzip archives are read. Unpack it first.'],
];

/** Goes by a file's content, never by its name. */
export async function unpack({ bytes, options }: Source): Promise<Unpacked[]> {
  if (bytes.length > MAX_FILE_BYTES) throw new FileError(FILE_TOO_LARGE);
  const allowance = new Allowance();

  const open = async (content: Buffer, depth: number, entry?: string): Promise<Unpacked[]> => {
    const start = content.toString('latin1', 0, 4);
    const [isGzip, isZip] = [start.startsWith('\x1f\x8b'), start === 'PK\x03\x04' || start === 'PK\x05\x06'];
    if (!isGzip && !isZip) return [{ entry, content }];
    if (depth >= MAX_NESTING) throw new FileError('The file holds archives within archives. Unpack it first.');
    if (isGzip) return open(await ungzip(content, allowance), depth + 1, entry);

    const zip = await Zip.open(content, allowance);
    if (zip.names.includes(WORKBOOK_PART)) return [{ entry, content: zip }];
    if (zip.names.some((name) => /^(xl\/workbook\.bin|content\.xml|Index\/Document\.iwa)$/.test(name))) {
      throw new FileError(`The file is a spreadsheet, but not an xlsx one. ${SAVE_AGAIN}.`);
    }
    const files: Unpacked[] = [];
    for (const name of chosenEntries(zip, entry === undefined ? options?.entry : undefined)) {
      files.push(...(await open(await zip.read(name), depth + 1, entry === undefined ? name : `${entry}/${name}`)));
    }
    return files;
  };
  return open(bytes, 0);
}

function chosenEntries(zip: Zip, wanted: string | undefined): string[] {
  const names = zip.names.filter((name) => !LITTER.test(name));
  if (names.length === 0) throw new FileError('The archive is empty.');
  if (wanted === undefined) return names;
  const chosen = names.includes(wanted) ? [wanted] : names.filter((name) => posix.basename(name) === wanted);
  if (chosen.length > 0) return chosen;
  throw new FileError(`The archive has no ${quoted(wanted)}. Give ${theOption('entry')} as one of ${listOf(names)}.`);
}

export function refuseKnownFormat(bytes: Buffer): void {
  const start = bytes.toString('latin1', 0, 256);
  const refusal = REFUSED_FORMATS.find(([pattern]) => pattern.test(start));
  if (refusal) throw new FileError(refusal[1]);
}

const MAX_NAMED = 12;

export function listOf(names: readonly string[]): string {
  return names.slice(0, MAX_NAMED).map(quoted).join(', ') + (names.length > MAX_NAMED ? ', …' : '');
}
