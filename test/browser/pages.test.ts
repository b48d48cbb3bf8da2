import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express from 'express';
import { buildSchema, getOperationAST, parse, validate } from 'graphql';
import { pageRoutes } from '../../src/api/http/pages';
import { packageRoot } from '../../src/runtime/package';
import { importers } from '../../src/services/imports/importers';
import { figure, money, percent, shareOf } from '../../web/src/format/decimal';
import { date, fromToday, instant } from '../../web/src/format/time';
import { FILE_KINDS } from '../../web/src/screens/file-kinds';
import { verdictOf } from '../../web/src/screens/overview/verdict';
import { EXAMPLES } from './examples';

test("the explorer's examples fit the schema, and show each kind of operation", () => {
  const schema = buildSchema(readFileSync(join(packageRoot, 'schema.graphql'), 'utf8'));
  for (const { name, query } of EXAMPLES) expect([name, validate(schema, parse(query))]).toEqual([name, []]);
  const operations = EXAMPLES.map(({ query }) => getOperationAST(parse(query)).operation);
  expect(new Set(operations)).toEqual(new Set(['query', 'mutation', 'subscription']));
});

test('the upload form offers each kind of file to just those who may import it', () => {
  const offered = Object.entries(FILE_KINDS).map(([kind, { access }]) => [kind, access]);
  const served = [...importers].map(([kind, { access }]) => [kind, access]);
  expect(Object.fromEntries(offered)).toEqual(Object.fromEntries(served));
});

test('figures keep digits that a float would lose, and only the limit itself reads 100%', () => {
  expect(figure('-9007199254740993.000001')).toBe('−9,007,199,254,740,993.000001');
  expect([figure('-100'), figure(0), figure(null)]).toEqual(['−100', '0', '–']);
  expect([money('9007199254740993.1'), money('-0.001')]).toEqual(['9,007,199,254,740,993.10', '−0.01']);
  expect(['0.999999', '1', '1.000001', '0.29'].map(percent)).toEqual(['99.9%', '100.0%', '100.1%', '29.0%']);
  expect([shareOf('-3', '4'), shareOf('3', '0'), shareOf(null, '4')]).toEqual(['0.75', null, null]);
});

test('times are those of Hong Kong', () => {
  expect(instant('2026-03-09T16:05:00Z')).toBe('10 Mar 2026 00:05');
  expect(date('2026-03-01')).toBe('1 Mar 2026');
  expect(fromToday('2026-02-27', '2026-03-02')).toBe('in 3 days');
});

const counts = { BREACH: 0, UNKNOWN: 0, AT_LIMIT: 0, WARNING: 0, WITHIN: 3 };
const clear = {
  counts,
  hasOverdueReport: false,
  hasProjectedBreach: false,
  hasUnreadParticipants: false,
  marginIsBehind: false,
  staleUsages: 0,
  riskParametersAreStale: false,
  awaitsExercise: false,
};

test('stale deltas and a monitor that is behind are told, in the headline or under it', () => {
  const verdictWith = (change: object) => verdictOf({ ...clear, staleUsages: 2, ...change }, 'live', false);
  expect(verdictWith({})).toEqual({ tone: 'warn', text: 'No breach, but 2 limits rest on stale deltas', caveats: [] });
  expect(verdictWith({ marginIsBehind: true })).toEqual({
    tone: 'unknown',
    text: 'Not known yet: margin is being worked out',
    caveats: ['2 limits rest on stale deltas'],
  });
  expect(verdictWith({ marginIsBehind: true, counts: { ...counts, BREACH: 1 } })).toEqual({
    tone: 'bad',
    text: '1 limit is in breach',
    caveats: ['margin is being worked out', '2 limits rest on stale deltas'],
  });
});

test('any one doubt takes away the all clear', () => {
  const toneWith = (change: object) => verdictOf({ ...clear, ...change }, 'live', false).tone;
  expect(toneWith({})).toBe('good');
  expect(
    ['BREACH', 'UNKNOWN', 'AT_LIMIT', 'WARNING'].map((status) => toneWith({ counts: { ...counts, [status]: 1 } })),
  ).toEqual(['bad', 'unknown', 'warn', 'warn']);
  expect(
    ['hasOverdueReport', 'marginIsBehind', 'hasProjectedBreach'].map((doubt) => toneWith({ [doubt]: true })),
  ).toEqual(['bad', 'unknown', 'warn']);
  expect(
    ['hasUnreadParticipants', 'riskParametersAreStale', 'awaitsExercise'].map((doubt) => toneWith({ [doubt]: true })),
  ).toEqual(['unknown', 'warn', 'warn']);
  for (const { tone } of [
    verdictOf(clear, 'lost', false),
    verdictOf(clear, 'connecting', false),
    verdictOf(clear, 'live', true),
    verdictOf(undefined, 'live', false),
  ])
    expect(tone).toBe('unknown');
});

test('the pages are served under their policies, from a hidden folder too, and say when they are not built', async () => {
  const root = mkdtempSync(join(tmpdir(), '.headroom-pages-'));
  const server = express()
    .use(pageRoutes(root))
    .use((error, _request, response, _next) => response.status(404).send(error.message))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const get = (path: string) => fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
  try {
    expect(await (await get('/')).text()).toContain('npm run build');
    mkdirSync(join(root, 'assets'));
    const files = {
      '/': 'index.html',
      '/explorer': 'explorer.html',
      '/explorer/': 'explorer.html',
      '/assets/a.js': 'assets/a.js',
    };
    for (const [path, file] of Object.entries(files)) {
      writeFileSync(join(root, file), file);
      const response = await get(path);
      expect(await response.text()).toBe(file);
      expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
      expect(response.headers.get('cache-control')).toMatch(path.startsWith('/assets') ? /immutable/ : /no-cache/);
    }
    expect((await get('/')).headers.get('content-security-policy')).not.toContain('unsafe');
  } finally {
    server.close().closeAllConnections();
    rmSync(root, { recursive: true });
  }
});
