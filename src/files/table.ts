import { InputError, quoted } from '../domain/errors';
import type { Rulebook } from '../domain/rules/rulebook';
import type { IsoDate } from '../domain/time';
import { findTable } from './finding';
import { HeaderReader, type Layout } from './layout';
import type { Problems } from './problems';
import type { Row } from './row';
import { Scan, type Reading } from './scan';
import { FileError, type Source } from './source';

export type { Layout } from './layout';
export { Row } from './row';
export type { Reading } from './scan';

/** What every reader needs besides the file. */
export interface ReadContext {
  readonly rulebook: Rulebook;
  /** The business date on which the file's series names are meant, and its rows' default date. */
  readonly date: IsoDate;
  readonly problems: Problems;
  /** Is told how a table was understood. */
  readonly onReading?: (reading: Reading) => void;
}

/** A value read from a file, with the line that it stands on. */
export type Lined<T> = T & { readonly line: number };

/** Is told of each bad row, and of whether its cells are under their headings. Says if the file can do without it. */
export type BadRowPolicy<Column extends string> = (row: Row<Column>, isAligned: boolean) => boolean;

/**
 * The one way from a user's table to typed rows. A row that `read` refuses becomes a problem, and the rest go on.
 * `read` may be given a row again, so it reads its cells before it keeps anything. It gives undefined to add nothing
 * to the result, and refuses with CONFLICT where a user must not be able to skip the row.
 */
export async function readTable<Column extends string, T>(
  source: Source,
  layout: Layout<Column>,
  context: ReadContext,
  read: (row: Row<Column>) => T,
  canSkip: BadRowPolicy<Column> = () => true,
): Promise<Exclude<T, undefined>[]> {
  const { problems } = context;
  const values: Exclude<T, undefined>[] = [];
  const keep = (row: Row<Column>): void => {
    const value = read(row);
    if (value !== undefined) values.push(value as Exclude<T, undefined>);
  };
  try {
    const headers = new HeaderReader(layout, source.options ?? {});
    const found = await findTable(source, headers, (message) => problems.notice(source.name, null, message));
    await new Scan(source, found, headers, context, keep, canSkip).run();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    problems.error(source.name, error.line, error.message);
  }
  return values;
}

/** Refuses a row that says otherwise than an earlier one. Neither can be trusted, so neither may be skipped. */
export function contradiction(earlierLine: number, subject: string, difference: string): InputError {
  return new InputError(`Line ${earlierLine} gives ${quoted(subject)} ${difference}. Keep one.`, 'CONFLICT');
}
