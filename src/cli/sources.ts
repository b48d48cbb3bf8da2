import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { InputError, quoted } from '../domain/errors';
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from '../files/limits';
import { ENCODINGS, flagOf, readOptions, type ReadOptions } from '../files/read-options';
import type { Source } from '../files/source';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder, not a file.',
  EACCES: 'This user may not read it.',
};

const FLAGS: Record<keyof ReadOptions, [value: string, description: string]> = {
  encoding: ['name', ENCODINGS.join(', ')],
  sheet: ['name', 'the sheet of a workbook, or the list in a JSON file'],
  entry: ['name', 'the file in a zip archive'],
  columns: ['mapping', 'your own headings, like "account=Client Ref,net=Lots"'],
  dateOrder: ['order', 'day-first or month-first'],
  decimalMark: ['mark', 'point or comma'],
};
const OPTIONS = Object.keys(FLAGS) as (keyof ReadOptions)[];

/** What `addReadOptions` adds to a command's options. */
export type ReadFlags = { readonly [Option in keyof ReadOptions]?: readonly string[] };

/** Adds the flags that settle a doubt about a file. Pass the command's options on to `readSource`. */
export function addReadOptions(command: Command): Command {
  command.optionsGroup('Reading files (for one file of several, write FILE::VALUE):');
  for (const option of OPTIONS) {
    const [value, description] = FLAGS[option];
    command.option(`${flagOf(option)} <${value}>`, description, (text, given: string[] = []) => [...given, text]);
  }
  return command.optionsGroup('Options:').hook('preAction', refuseStrayFlags);
}

const scopeOf = (text: string): { file?: string; value?: string } => ({
  .../^(?:(?<file>.+?)::)?(?<value>.*)$/s.exec(text)?.groups,
});
const names = (file: string | undefined, path: string): boolean => file === path || file === basename(path);

/** A flag for a mistyped file would bear on none, and that file could then be read wrongly with no word said. */
function refuseStrayFlags(command: Command): void {
  const flags = command.opts<ReadFlags>();
  const given = [...command.args, ...Object.values<unknown>(flags).flat()].map(String);
  for (const option of OPTIONS) {
    for (const { file } of (flags[option] ?? []).map(scopeOf)) {
      if (file === undefined || given.some((path) => names(file, path))) continue;
      throw new InputError(
        `${flagOf(option)} is for ${quoted(file)}, which is none of this command's files. Mend the name.`,
      );
    }
  }
}

/** The flags that bear on one file. A value for that file outranks one for all. */
export function readOptionsFor(path: string, flags: ReadFlags): ReadOptions {
  const given = OPTIONS.flatMap((option) => {
    const all = (flags[option] ?? []).map(scopeOf);
    const values = [
      ...all.filter(({ file }) => file === undefined),
      ...all.filter(({ file }) => names(file, path)),
    ].map(({ value }) => value);
    return values.length === 0 ? [] : [[option, option === 'columns' ? values.join() : values.at(-1)] as const];
  });
  const { data, error } = readOptions.safeParse(Object.fromEntries(given));
  if (data) return data;
  const [issue] = error.issues;
  throw new InputError(`${flagOf(issue?.path[0] as keyof ReadOptions)}: ${issue?.message}.`);
}

export function readSource(path: string, flags: ReadFlags = {}): Source {
  const options = readOptionsFor(path, flags);
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new RangeError(FILE_TOO_LARGE);
    return { name: path, bytes: readFileSync(path), options };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}`);
  }
}

export function readOptionalSource(path: string | undefined, flags?: ReadFlags): Source | undefined {
  return path === undefined ? undefined : readSource(path, flags);
}
