import { InputError } from '../domain/errors';
import { decode } from './formats/encoding';
import { listOf, refuseKnownFormat, unpack } from './formats/unpacking';
import { describeProblem } from './problems';
import { theOption } from './read-options';
import { FileError, type Source } from './source';

/** A file that is not a table, out of any zip or gzip archive, as UTF-8. */
export async function readText(source: Source): Promise<Buffer> {
  try {
    const files = await unpack(source);
    if (files.length > 1) {
      const names = listOf(files.map(({ entry = '' }) => entry));
      throw new FileError(`The archive holds ${names}. Choose one with ${theOption('entry')}.`);
    }
    const content = files[0]?.content;
    if (!Buffer.isBuffer(content)) throw new FileError('The file is a workbook, where text belongs.');
    refuseKnownFormat(content);
    return (await decode(content, source.options?.encoding)).utf8;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new InputError(
      describeProblem({ file: source.name, line: error.line, message: error.message, severity: 'ERROR' }),
    );
  }
}
