import { grouped } from '../domain/wording';
import { FileError } from './source';

/** Of a file as it comes, and of all that it unpacks to. */
export const MAX_FILE_BYTES = 512 * 2 ** 20;
export const MAX_ROWS = 5_000_000;
export const MAX_LINE_BYTES = 2 ** 16;
export const MAX_COLUMNS = 1024;
/** Files in an archive, parts of a workbook, or lists in a JSON file. */
export const MAX_PARTS = 1000;
/** The header must be among this many rows from the top. */
export const MAX_TITLE_ROWS = 100;

export const FILE_TOO_LARGE = `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB. Split it.`;

export function tooLargeUnpacked(): FileError {
  return new FileError(`The file unpacks to more than ${MAX_FILE_BYTES / 2 ** 20} MiB. Split it.`);
}

export function tooManyRows(): FileError {
  return new FileError(`The file has more than ${grouped(MAX_ROWS)} rows. Split it.`);
}

export function tooManyColumns(line: number): FileError {
  return new FileError(`The file has more than ${MAX_COLUMNS} columns. Remove those that are not needed.`, line);
}
