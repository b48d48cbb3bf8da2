import { Cell } from '../api/cell';
import { lineKey, type Line } from '../format/words';

function readRoute(): string[] {
  try {
    return location.hash.startsWith('#/') ? location.hash.slice(2).split('/').map(decodeURIComponent) : [];
  } catch {
    return [location.hash];
  }
}

/** The parts of the address after `#/`. */
export const route = new Cell(readRoute());
addEventListener('hashchange', () => route.set(readRoute()));

export function href(...parts: string[]): string {
  return `#/${parts.map(encodeURIComponent).join('/')}`;
}

export function lineHref(party: string, line: Line): string {
  return line.family ? href('parties', party, line.family.code, lineKey(line)) : href('capital', party);
}
