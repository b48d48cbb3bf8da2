import { Client } from 'pg';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

const CODES = ['a', 'B', 'a b', 'Ä', '恒', 'C1', 'C10', 'C2'];
let service: Service;

beforeAll(async () => {
  const loader = await startService();
  await loader.load('parties', ['party,controlled_by', ...CODES.map((code) => `${code},GROUP`)].join('\n'));
  await loader.load('accounts', ['account,party', ...CODES.map((code) => `${code},${code}`)].join('\n'));
  await loader.load('deltas', 'series,delta,date\nHSI26000C6,0.25,2026-03-02\nHSI27000C6,0.1,\nHSI28000C6,0.1,');
  const classes = ['AAA', 'BBB', 'CCC'].map((code, index) => `${code},OPTIONS,${index + 1},100,50000`);
  await loader.load('classes', ['code,kind,stock_code,contract_size,position_limit', ...classes].join('\n'));
  for (const code of CODES) {
    await loader.record(fill(code, 'HSIH6', 16_000), fill(code, 'MHI26000C6', -10), fill(code, 'HHIH6', 1));
    await loader.change(`warningThresholdSet(input: { party: "${code}", share: "0.9" })`);
  }
  await loader.record(fill('B', 'HGTH6', 1));
  for (const name of ['x', 'y', 'z']) {
    await loader.withKey('VIEWER');
    await loader.change(`ruleFileSet(name: "${name}", content: "calendar: { years: [2026] }")`);
  }
  await loader.stop();
  // With no workers, every statement is one that a test asked for.
  service = await startService({ databaseUrl: loader.databaseUrl, clock: loader.clock, workers: false });
});

describe.each([
  ['parties', 'code', ''],
  ['accounts', 'code', ''],
  ['positions', 'account { code } series { name }', ''],
  ['fills', 'id', ''],
  ['limitUsages', 'party { code } family { code }', ''],
  ['limitUsages', 'party { code } family { code }', 'order: WORST_FIRST'],
  ['reportablePositions', 'party { code } bucket', ''],
  ['breaches', 'id', ''],
  ['breachEvents', 'cursor', ''],
  ['deltas', 'series { name }', ''],
  ['stockClasses', 'code', ''],
  ['productFamilies', 'code', ''],
  ['warningThresholds', 'party { code }', ''],
  ['ruleFiles', 'name', ''],
  ['jobs', 'id', ''],
  ['apiKeys', 'name', ''],
])('%s { %s } %s', (field, selection, args) => {
  const query = `query($first: Int, $after: String) { ${field}(first: $first, after: $after, ${args}) { nodes { ${selection} } pageInfo { hasNextPage endCursor } } }`;

  test('gives the same in pages of two as in one', async () => {
    const paged = await inPages((after) => service.get(query, { first: 2, after }));
    expect(paged.length).toBeGreaterThan(2);
    expect(paged).toEqual(await service.list(field, selection, args));
  });

  test('refuses a bad cursor or size', async () => {
    const misshapen = Buffer.from('[1]').toString('base64url');
    for (const variables of [{ after: 'nonsense' }, { after: misshapen }, { first: -1 }, { first: 1001 }])
      expect((await service.request(query, variables)).errors).toMatchObject([{ extensions: { code: 'INVALID' } }]);
  });
});

async function inPages(read) {
  const nodes = [];
  for (let page = await read(null); ; page = await read(page.pageInfo.endCursor)) {
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
  }
}

test.each([
  'parties(search: "\\u0000")',
  'fills(account: "\\u0000")',
  'breaches(party: "\\u0000")',
  'auditEntries(action: "\\u0000")',
])("%s is the caller's mistake, and no failure of the service", async (call) => {
  const { errors } = await service.request(`{ ${call} { pageInfo { hasNextPage } } }`);
  expect(errors).toMatchObject([{ extensions: { code: 'INVALID' } }]);
});

test.each([
  ['{ parties(first: -1) { nodes { code } } }', ['parties']],
  ['{ party(code: "a") { controls(first: -1) { nodes { code } } } }', ['party', 'controls']],
])('the refusal of %s says where and why, on HTTP and WebSocket alike', async (query, path) => {
  const { errors } = await service.request(query);
  expect(errors).toMatchObject([{ path, extensions: { code: 'INVALID', path: ['first'] } }]);
  const operation = service.subscribe(query);
  await eventually(() => expect(operation.errors).toEqual(errors));
  await operation.close();
});

test.each([
  ['accounts', 'party', 'GRUOP'],
  ['positions', 'party', 'group'],
  ['positions', 'account', 'GROUP'],
  ['positions', 'family', 'HIS'],
  ['positions', 'family', 'AAA'],
  ['breaches', 'party', 'GRUOP'],
  ['breaches', 'family', 'MHI'],
  ['breachEvents', 'party', 'GRUOP'],
  ['breachEvents', 'family', 'AAA-FUTURES'],
  ['deltas', 'family', 'HIS'],
  ['stockClasses', 'code', 'AAB'],
  ['jobs', 'kind', 'IMPORTS'],
])('%s refuses the %s %s by name, where an empty list would read as all clear', async (field, name, value) => {
  const { errors } = await service.request(`{ ${field}(${name}: "${value}") { pageInfo { hasNextPage } } }`);
  const refusal = [{ message: expect.stringContaining(value), extensions: { code: 'NOT_FOUND', path: [name] } }];
  expect(errors).toMatchObject(refusal);
  if (field !== 'breachEvents') return;
  const subscription = service.follow(`${name}: "${value}"`);
  await eventually(() => expect(subscription.errors).toMatchObject(refusal));
  await subscription.close();
});

test('a usage explains its rule, its sum and each position in it', async () => {
  const fields =
    'flags explanation { effectiveFrom confidence source arithmetic contributions { nodes { amount arithmetic delta deltaDate stale } } }';
  expect(await service.list('limitUsages', fields, 'party: "a", family: "HSI"')).toMatchObject([
    {
      flags: ['STALE_DELTA'],
      explanation: {
        effectiveFrom: '2025-07-02',
        confidence: 'SECONDARY',
        source: expect.stringContaining('SFC'),
        arithmetic: expect.stringContaining('15000 - |15999.5| = -999.5'),
        contributions: {
          nodes: [
            { amount: '16000', delta: null, stale: false },
            {
              amount: '-0.5',
              arithmetic: '(0 long - 10 short) × 0.05 = -0.5',
              delta: '0.25',
              deltaDate: '2026-03-02',
              stale: true,
            },
          ],
        },
      },
    },
  ]);
});

test('an assumed reading shows on just the usages that rest on it', async () => {
  const usages = await service.list('limitUsages', 'party { code } explanation { readings { confidence source } }');
  const readings = [{ confidence: 'ASSUMED', source: expect.stringContaining('total return') }];
  expect(usages.filter(({ explanation }) => explanation.readings.length > 0)).toEqual(
    ['B', 'GROUP'].map((code) => ({ party: { code }, explanation: { readings } })),
  );
});

test("a controller's contributions page through the positions of that family beneath it", async () => {
  const position = 'account { code } series { name }';
  const query = `query($after: String) { limitUsages(party: "GROUP", family: "HSI") { nodes { explanation {
    contributions(first: 3, after: $after) { nodes { position { ${position} } } pageInfo { hasNextPage endCursor } } } } } }`;
  const paged = await inPages(
    async (after) => (await service.get(query, { after })).nodes[0].explanation.contributions,
  );
  expect(paged).toHaveLength(CODES.length * 2 + 1);
  expect(paged.map((node) => node.position)).toEqual(await service.list('positions', position, 'family: "HSI"'));
});

/** What is sent once a second, whatever is asked. */
const BY_THE_CLOCK = /api_keys|migrations|^"(select|discard plans)"$/;

test.each([
  [
    'limitUsages',
    'party { name controllers { nodes { code } } } family { name } flags explanation { readings { source } contributions { nodes { position { account { party { name } } } } } }',
  ],
  ['fills', 'bust { reason } series { family { name } } account { party { name } }'],
  ['breaches', 'party { name unassigned } family { limits { kind } }'],
])('the nested fields of %s make no query a row', async (field, selection) => {
  const statementsFor = async (first: number) => {
    const sent = jest.spyOn(Client.prototype, 'query');
    const { nodes } = await service.get(`{ ${field}(first: ${first}) { nodes { ${selection} } } }`);
    const statements = sent.mock.calls.filter(([statement]) => !BY_THE_CLOCK.test(JSON.stringify(statement)));
    sent.mockRestore();
    expect(nodes).toHaveLength(first);
    return statements.length;
  };
  await statementsFor(1);
  const forOne = await statementsFor(1);
  expect(forOne).toBeGreaterThan(1);
  // One row can find a nested party already loaded, where several need one more batch.
  expect(await statementsFor(9)).toBeLessThanOrEqual(forOne + 1);
});

test('a stand-in party and an unclassified root can be asked for, and once they have gone, in the log alone', async () => {
  const names = 'party: "STRAY", family: "XYZ"';
  await service.record(fill('STRAY', 'XYZH6', 1));
  expect(await service.positions(names)).toHaveLength(1);
  await service.change('accountSet(input: { code: "STRAY", party: "GROUP" })');
  await service.change(
    'stockClassSet(input: { code: "XYZ", kind: FUTURES, stockCode: "9", contractSize: "100", positionLimit: 5000 })',
  );
  expect(await service.events(names)).toMatchObject([{ status: 'UNKNOWN' }, { status: 'WITHIN' }]);
  await expect(service.positions('party: "STRAY"')).rejects.toThrow(/No party/);
  await expect(service.positions('family: "XYZ"')).rejects.toThrow(/root of XYZ-FUTURES/);
});
