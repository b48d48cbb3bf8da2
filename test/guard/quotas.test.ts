import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { trafficOf } from '../../src/api/http/traffic';
import { readApiSettings } from '../../src/runtime/settings';
import { followersOf } from '../../src/services/log-tail';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';
import { overSocket, rawSocket } from './support';

let service: Service;
const withSettings = (settings: Record<string, string>) =>
  startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false, settings });
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join(' ');
const refusalBy = (setting: string) => [{ extensions: { setting: `HEADROOM_MAX_${setting}` } }];

beforeAll(async () => {
  service = await startService({ workers: false });
});

describe('by default', () => {
  const nested = (levels: number) => `${'controls(first: 1) { nodes { '.repeat(levels)} code ${'} } '.repeat(levels)}`;
  const PAGES =
    'query($n: Int = 1000) { parties(first: $n) { nodes { controls(first: $n) { nodes { code name } } } } }';
  const doubling = times(40, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);

  test.each([
    ['DEPTH', 'nesting 22 deep', `{ party(code: "A") { ${nested(10)} } }`],
    ['DEPTH', 'nesting too deep to parse', `{ ${'a{'.repeat(50_000)}a${'}'.repeat(50_000)} }`],
    ['ALIASES', '101 aliases', `{ ${times(101, (n) => `a${n}: lastEventCursor`)} }`],
    ['FIELDS', 'one field 1,001 times', `{ ${times(1001, () => 'lastEventCursor')} }`],
    ['FIELDS', 'fragments that double 40 times', `{ ...F0 } ${doubling} fragment F40 on Query { __typename }`],
    ['FIELDS', 'a large unused fragment', `{ __typename } fragment F on Query { ${times(1001, () => '__typename')} }`],
    ['COST', 'full pages within full pages', PAGES],
    ['TOKENS', 'half a million values', `{ jobs(state: [${'1 '.repeat(500_000)}]) { nodes { id } } }`],
  ])('%s refuses %s, on HTTP and WebSocket alike', async (setting, _what, query) => {
    const { errors } = await service.request(query);
    expect(errors).toMatchObject(refusalBy(setting));
    expect((await overSocket(service, query)).errors).toEqual(errors);
  });

  test("the cost follows each request's variables and operation, by POST and by GET", async () => {
    const byGet = (parameters: Record<string, string>) => service.fetch(`/graphql?${new URLSearchParams(parameters)}`);
    expect((await service.request(PAGES, { n: 500 })).errors).toBeUndefined();
    expect((await service.request(PAGES, { n: 900 })).errors).toMatchObject(refusalBy('COST'));
    expect((await byGet({ query: PAGES, variables: '{"n": 500}' })).status).toBe(200);
    expect((await byGet({ query: PAGES, variables: '{"n": 900}' })).status).toBe(400);
    const query = `query Cheap { __typename } ${PAGES.replace('query', 'query Dear')}`;
    expect((await byGet({ query, operationName: 'Cheap' })).status).toBe(200);
    expect((await byGet({ query, operationName: 'Dear' })).status).toBe(400);
  });

  test('an invalid document gets its own error, and not a quota', async () => {
    for (const [query, message] of [
      ['{ ...A } fragment A on Query { ...A }', /within itself/],
      ['{ nothing { here } }', /Cannot query field/],
      ['{', /Syntax Error/],
      ['{ parties(first: 2000000) { nodes { code } } }', /from 0 to 1000/],
    ] as const) {
      expect((await service.request(query)).errors[0].message).toMatch(message);
      expect((await overSocket(service, query)).errors[0].message).toMatch(message);
    }
  });

  test.each([
    ['a page of 1,001', '{ parties(first: 1001) { nodes { code } } }', {}, /from 0 to 1000/],
    [
      '10,001 fills',
      'mutation($all: [FillInput!]!) { fillsRecord(fills: $all) { results { id } } }',
      { all: Array(10_001).fill(fill('A', 'HSIH6', 1)) },
      /may hold 10,?000 fills/,
    ],
    [
      '50,001 deltas',
      'mutation($all: [DeltaInput!]!) { deltasSet(deltas: $all) { errors { message } } }',
      { all: Array(50_001).fill({ series: 'HSI26000C6', delta: 1 }) },
      /may hold 50,000 deltas/,
    ],
    ['a decimal of 41 characters', `{ tick(price: "${'1'.repeat(41)}", table: A) { size } }`, {}, /40 characters/],
  ])('the fixed bounds refuse %s, on HTTP and WebSocket alike', async (_what, query, variables, message) => {
    expect(JSON.stringify(await service.request(query, variables))).toMatch(message);
    expect(JSON.stringify(await overSocket(service, query, variables))).toMatch(message);
  });

  test('honest large requests pass', async () => {
    const fills = Array.from({ length: 10_000 }, (_, n) => fill('A', 'HSIH6', n % 2 ? -1 : 1));
    expect((await service.record(...fills)).filter(({ outcome }) => outcome === 'RECORDED')).toHaveLength(10_000);
    const page = `{ limitUsages(first: 1000) { nodes { party { code controllers { nodes { code name } } }
      explanation { contributions(first: 100) { nodes { amount position { account { code } series { name } } } } } } } }`;
    for (const query of [page, getIntrospectionQuery()]) expect((await service.request(query)).errors).toBeUndefined();
    expect(await service.get('{ viewer { name } }', { padding: 'x'.repeat(16 << 20) })).toEqual({ name: 'admin' });
  });

  test('a socket with no key may send little', async () => {
    const { send, closed } = await rawSocket(service, false);
    send({ type: 'ping', payload: { padding: 'x'.repeat(1 << 20) } });
    expect(await closed).not.toMatchObject({ code: 4408 });
  });

  test('every MUST of the GraphQL over HTTP audit passes', async () => {
    const fetchFn = (url, init = {}) => service.fetch(String(url).slice(service.url.length), init);
    const musts = (await auditServer({ url: `${service.url}/graphql`, fetchFn })).filter(({ name }) =>
      /^MUST/.test(name),
    );
    expect(musts.length).toBeGreaterThan(10);
    expect(musts.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
  });
});

describe('when set low', () => {
  let tight: Service;
  beforeAll(async () => {
    tight = await withSettings({
      HEADROOM_MAX_BODY_BYTES: '2000',
      HEADROOM_MAX_NODES: '3',
      HEADROOM_MAX_OPERATIONS_PER_KEY: '2',
      HEADROOM_MAX_SOCKETS_PER_KEY: '3',
      HEADROOM_MAX_SOCKETS: '4',
    });
  });

  test('a body that is too large is refused', async () => {
    const variables = { padding: 'x'.repeat(2000) };
    expect((await tight.request('{ __typename }', variables)).errors).toMatchObject(refusalBy('BODY_BYTES'));
    expect((await overSocket(tight, '{ __typename }', variables)).errors).toMatchObject([{ code: 1009 }]);
  });

  test("an answer's nodes are counted over all its pages", async () => {
    const pages = (b: number) =>
      `{ a: productFamilies(first: 2) { nodes { code } } b: productFamilies(first: ${b}) { nodes { code } } }`;
    expect((await tight.request(pages(1))).errors).toBeUndefined();
    expect((await tight.request(pages(2))).errors).toMatchObject(refusalBy('NODES'));
    expect((await overSocket(tight, pages(2))).errors).toMatchObject(refusalBy('NODES'));
  });

  test('open operations count until they end, however they end', async () => {
    const key = await tight.withKey('VIEWER');
    const { socket, send } = await rawSocket(key);
    const follow = (id: string) =>
      send({ type: 'subscribe', id, payload: { query: 'subscription { breachEvents { cursor } }' } });
    const isFull = () =>
      eventually(async () =>
        expect((await key.request('{ __typename }')).errors).toMatchObject(refusalBy('OPERATIONS_PER_KEY')),
      );
    const hasRoom = () => eventually(() => key.get('{ __typename }'));
    const following = (count: number) => eventually(() => expect(followersOf(tight.app).size).toBe(count));
    ['1', '2'].forEach(follow);
    await following(2);
    await isFull();
    expect((await overSocket(key, '{ __typename }')).errors).toMatchObject(refusalBy('OPERATIONS_PER_KEY'));
    expect(await tight.get('{ __typename }')).toBe('Query');
    send({ type: 'complete', id: '1' });
    await hasRoom();
    follow('3');
    await following(2);
    await isFull();
    socket.terminate();
    await following(0);
    await hasRoom();
  });

  test('sockets are counted for each key, and in all', async () => {
    const open = (count: number) => eventually(() => expect(trafficOf(tight.app).sockets).toBe(count));
    await open(0);
    const key = await tight.withKey('VIEWER');
    const held = [await rawSocket(key), await rawSocket(key), await rawSocket(key)];
    expect(await (await rawSocket(key)).closed).toEqual({
      code: 1013,
      reason: expect.stringMatching(/key has 3 sockets/),
    });
    await open(3);
    held.push(await rawSocket(tight));
    expect(await (await rawSocket(tight)).closed).toEqual({
      code: 1013,
      reason: expect.stringMatching(/service has 4/),
    });
    for (const { socket } of held) socket.close();
    await open(0);
    expect((await overSocket(key, '{ __typename }')).value).toBe('Query');
  });
});

test('a key that sends too fast is refused on both transports, recovers, and slows no other key', async () => {
  const [hasty, other] = [await service.withKey('VIEWER'), await service.withKey('VIEWER')];
  const { url } = await withSettings({ HEADROOM_MAX_REQUESTS_PER_SECOND: '2' });
  for (const client of [hasty, other]) Object.assign(client, { url });
  const { socket, send } = await rawSocket(hasty);
  const messages: string[] = [];
  socket.on('message', (message) => messages.push(String(message)));
  for (let id = 0; id < 20; id += 1) send({ type: 'subscribe', id: `${id}`, payload: { query: '{ __typename }' } });
  await eventually(() => expect(messages.join()).toContain('HEADROOM_MAX_REQUESTS_PER_SECOND'));
  socket.close();

  const answers = await Promise.all(Array.from({ length: 50 }, () => hasty.fetch('/graphql?query={__typename}')));
  expect(answers.find(({ status }) => status === 429)?.headers.get('retry-after')).toBe('1');
  expect(await other.get('{ __typename }')).toBe('Query');
  await eventually(() => hasty.get('{ __typename }'));
});

test('another site may call only if its origin is listed', async () => {
  const open = await withSettings({ HEADROOM_CORS_ORIGINS: 'https://a.example, https://b.example' });
  const allowed = async ({ url }: Service, method: string, origin: string) => {
    const headers = { origin, 'access-control-request-method': 'POST' };
    return (await fetch(`${url}/graphql`, { method, headers })).headers.get('access-control-allow-origin');
  };
  for (const method of ['OPTIONS', 'POST']) {
    expect(await allowed(service, method, 'https://b.example')).toBeNull();
    expect(await allowed(open, method, 'https://b.example')).toBe('https://b.example');
    expect(await allowed(open, method, 'https://c.example')).toBeNull();
  }
});

test.each([
  ['HEADROOM_MAX_DEPTH', '0'],
  ['HEADROOM_MAX_COST', '1e6'],
  ['HEADROOM_CORS_ORIGINS', '*'],
  ['HEADROOM_CORS_ORIGINS', 'https://a.example/'],
  ['HEADROOM_OIDC_ISSUER', 'http://issuer.example'],
  ['HEADROOM_OIDC_AUDIENCE', 'with-no-issuer'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => readApiSettings({ [name]: value })).toThrow(name);
});
