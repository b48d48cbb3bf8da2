import { quoted } from '../domain/errors';
import { entryOf } from '../domain/maps';
import type { Problems } from './problems';
import type { Source } from './source';

/** Codes are exact, so a slip in one would split a holder in two, each within a limit that the whole has passed. */
export function noteLookalikes(codes: Iterable<string>, source: Source, problems: Problems): void {
  const firsts = new Map<string, string>();
  for (const code of codes) {
    const first = entryOf(firsts, code.toUpperCase().replace(/[\s.]/g, ''), () => code);
    if (first === code) continue;
    const message = `${quoted(first)} and ${quoted(code)} are taken as two codes. If they are one, write them alike.`;
    problems.notice(source.name, null, message);
  }
}
