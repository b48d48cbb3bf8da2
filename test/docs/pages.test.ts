import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { packageRoot } from '../../src/runtime/package';
import { processors } from '../../workers';
import { codeIn, PAGES, proseOf, tableOf, textOf } from './pages';

const linksOf = (page: string) =>
  [...proseOf(page).matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => !/^\w+:/.test(link));

const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('every relative link of %s leads to a file, and to a heading in it', (page) => {
  const broken = linksOf(page).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(packageRoot, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  const listed = tableOf('README.md', 'Page').map(({ Page }) => /\((.+)\)/.exec(Page)?.[1]);
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual(['README.md']);
});

test('the table of jobs has every kind, with its lane and parameters', () => {
  const listed = tableOf('docs/jobs.md', 'Lane').map((row) => [
    codeIn(row.Kind)[0],
    { lane: row.Lane, parameters: codeIn(row.Parameters) },
  ]);
  const real = processors.map(({ type: { kind, lane, parameters } }) => [
    kind,
    { lane, parameters: kind === 'IMPORT' ? [] : Object.keys(parameters.shape) },
  ]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(real));
});

describe('the table of assumed readings', () => {
  function assumedIn(node, path: string[] = []): string[] {
    if (typeof node !== 'object' || node === null) return [];
    const within = Object.entries(node).flatMap(([key, inner]) =>
      assumedIn(inner, Array.isArray(node) ? path : [...path, key]),
    );
    return node.confidence === 'assumed' ? [path.join('.'), ...within] : within;
  }
  const assumed = readdirSync(join(packageRoot, 'rules')).flatMap((name) =>
    assumedIn(parse(textOf(`rules/${name}`), { maxAliasCount: -1 })),
  );

  function spelledOut(key: string): string[] {
    const [braces, names] = /\{(.+?)\}/.exec(key) ?? [];
    return braces ? names.split(',').flatMap((name) => spelledOut(key.replace(braces, name))) : [key];
  }
  const keys = tableOf('docs/assumptions.md', 'Key').flatMap(({ Key }) => codeIn(Key).flatMap(spelledOut));
  const covers = (key: string, path: string) =>
    new RegExp(`^${key.replaceAll('.', '\\.').replaceAll('*', '[^.]+')}$`).test(path);

  test('has every assumed entry of the rule data', () => {
    expect(assumed).toContain('stocks.futures.reportingLevel');
    expect(assumed.filter((path) => !keys.some((key) => covers(key, path)))).toEqual([]);
  });

  test('has no key that is not assumed', () => {
    expect(keys.filter((key) => !assumed.some((path) => covers(key, path)))).toEqual([]);
  });
});
