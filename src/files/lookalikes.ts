import { quoted } from '../domain/errors';
import { entryOf } from '../domain/maps';
import type { Problems } from './problems';
import type { Source } from './source';

const looseForm = (code: string): string => code.toUpperCase().replace(/[\s.]/g, '');

/** Codes are exact, so a slip in one would split a holder in two, each within a limit that the whole has passed. */
export function noteLookalikes(codes: Iterable<string>, source: Source, problems: Problems): void {
  const firsts = new Map<string, string>();
  for (const code of codes) {
    const first = entryOf(firsts, looseForm(code), () => code);
    if (first === code) continue;
    const message = `${quoted(first)} and ${quoted(code)} are taken as two codes. If they are one, write them alike.`;
    problems.notice(source.name, null, message);
  }
}

/** The same slip between a file and what was set up before it. A spreadsheet may also have dropped leading zeros. */
export function noteStrays(
  codes: Iterable<string>,
  known: Pick<ReadonlySet<string>, 'has' | 'keys'>,
  source: Source,
  problems: Problems,
): void {
  const strays = [...new Set(codes)].filter((code) => !known.has(code));
  if (strays.length === 0) return;
  const formOf = (code: string): string => looseForm(code).replace(/^0+/, '');
  const byForm = new Map([...known.keys()].map((code) => [formOf(code), code]));
  for (const code of strays) {
    const alike = byForm.get(formOf(code));
    if (alike === undefined) continue;
    const message = `${quoted(code)} is not set up, but ${quoted(alike)} is, and they are counted apart. If they are one, write them alike.`;
    problems.notice(source.name, null, message);
  }
}
