import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/runtime/package';

export const PAGES = [
  'README.md',
  ...readdirSync(join(packageRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (path: string) => readFileSync(join(packageRoot, path), 'utf8');

const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;

export const proseOf = (page: string) => textOf(page).replace(FENCED, '');

/** A page's blocks in one language. `answer` is the JSON block that comes straight after one. */
export function blocksOf(page: string, language: string) {
  const text = textOf(page);
  return [...text.matchAll(FENCED)]
    .filter((match) => match[1] === language)
    .map(({ 0: whole, 2: code, index }) => ({
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      code,
      answer: /^\s*```json\n(.*?)```/s.exec(text.slice(index + whole.length))?.[1],
    }));
}

/** The rows of the table that has this heading, each by the table's headings. */
export function tableOf(page: string, heading: string): Record<string, string>[] {
  const cellsOf = (line: string) => line.split('|').map((cell) => cell.trim());
  const [headings, , ...rows] = proseOf(page)
    .match(/(^\|.*\n)+/gm)
    .map((table) => table.trim().split('\n').map(cellsOf))
    .find(([first]) => first.includes(heading));
  return rows.map((cells) => Object.fromEntries(headings.map((name, index) => [name, cells[index]])));
}

export const codeIn = (cell: string) => [...cell.matchAll(/`(.+?)`/g)].map(([, code]) => code);
