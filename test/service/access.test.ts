import { overSocket } from '../guard/support';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { startService, type Service } from '../support/service';

let service: Service;
let confined: Awaited<ReturnType<Service['withKey']>>;
let secretJob: string;

// Whatever the confined key must not see has SECRET in its name.
beforeAll(async () => {
  service = await startService();
  await service.load('parties', 'party,controlled_by\nFUND,DESK\nDESK,SECRET-GROUP\nSECRET-FUND,SECRET-GROUP');
  await service.load(
    'accounts',
    'account,party,controller,participant\nOWN,FUND,SECRET-GROUP,SECRET-GROUP\nMANAGED,SECRET-FUND,DESK,\nSECRET-1,SECRET-FUND,,',
  );
  secretJob = (await service.upload('positions', 'account,series,net\nSECRET-1,HSIH6,20000', { name: 'SECRET.csv' }))
    .id;
  await service.record(
    fill('SECRET-1', 'HSIH6', 1, { id: 'SECRET-fill' }),
    fill('OWN', 'HSIH6', 16_000),
    fill('MANAGED', 'HSIH6', 1),
  );
  await service.change('warningThresholdSet(input: { party: "SECRET-FUND", share: "0.5" })');
  confined = await service.withKey('OPERATOR', ['DESK']);
});

test.each([
  ['VIEWER', 'FEED', 'mutation { fillsRecord(fills: []) { results { id } } }'],
  ['FEED', 'OPERATOR', 'mutation { partySet(input: { code: "NEW" }) { errors { code } } }'],
  ['OPERATOR', 'ADMIN', '{ apiKeys { nodes { name } } }'],
])('%s is refused what takes %s, on HTTP and WebSocket alike', async (lower, higher, query) => {
  const [refused, allowed] = [await service.withKey(lower), await service.withKey(higher)];
  const forbidden = [{ extensions: { code: 'FORBIDDEN' } }];
  expect((await refused.request(query)).errors).toMatchObject(forbidden);
  expect((await overSocket(refused, query)).errors).toMatchObject(forbidden);
  expect(await overSocket(allowed, query)).toEqual({ value: await allowed.get(query), errors: [] });
});

test('a feed may ask for composite deltas, and for no other job', async () => {
  const feed = await service.withKey('FEED');
  expect((await feed.attempt('jobEnqueue(kind: "COMPOSITE_DELTAS")')).errors).toEqual([]);
  for (const { kind } of await feed.get('{ jobKinds { kind } }')) {
    if (kind === 'COMPOSITE_DELTAS') continue;
    expect((await feed.attempt(`jobEnqueue(kind: "${kind}")`)).errors).toMatchObject([{ code: 'FORBIDDEN' }]);
  }
});

test('a revoked key loses its socket and its access on every instance, and no secret is stored', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  const key = await other.withKey('VIEWER');
  const subscription = key.follow();
  await eventually(() => expect(subscription.received).not.toEqual([]));
  await service.change(`apiKeyRevoke(id: "${key.keyId}")`);
  await eventually(() => expect(subscription.errors).toMatchObject([{ code: 4403 }]));
  expect((await key.fetch('/graphql')).status).toBe(401);
  expect(await overSocket(key, '{ viewer { name } }')).toMatchObject({ value: undefined, errors: [{ code: 4403 }] });
  expect(JSON.stringify(await service.app.db.query('select * from api_keys'))).not.toContain(key.key);
});

describe('a confined key', () => {
  const PARTY = '{ code name controllers { nodes { code name } } controls { nodes { code } } }';
  const ACCOUNT = `{ code party ${PARTY} controller ${PARTY} participant ${PARTY} }`;

  test.each([
    `parties { nodes ${PARTY} }`,
    'parties(search: "fund") { nodes { code } }',
    'party(code: "SECRET-FUND") { code }',
    `accounts { nodes ${ACCOUNT} }`,
    `positions { nodes { account ${ACCOUNT} } }`,
    `fills { nodes { id account ${ACCOUNT} } }`,
    'fill(id: "SECRET-fill") { id }',
    `limitUsages { nodes { party ${PARTY} explanation { contributions { nodes { position { account ${ACCOUNT} } } } } } }`,
    `breaches { nodes { party ${PARTY} } }`,
    `breachEvents { nodes { party ${PARTY} } }`,
    'reportablePositions { nodes { party { code } } }',
    'warningThresholds { nodes { party { code } } }',
    'jobs { nodes { parameters result } }',
  ])('sees nothing of others through %s', async (selection) => {
    const query = `{ ${selection} }`;
    expect(JSON.stringify(await service.get(query))).toContain('SECRET');
    const answer = await confined.get(query);
    expect(JSON.stringify(answer)).not.toContain('SECRET');
    expect(await overSocket(confined, query)).toEqual({ value: answer, errors: [] });
  });

  test.each([
    ['accounts', 'party', 'SECRET-FUND'],
    ['positions', 'party', 'SECRET-GROUP'],
    ['positions', 'account', 'SECRET-1'],
    ['limitUsages', 'party', 'SECRET-FUND'],
    ['fills', 'account', 'SECRET-1'],
    ['reservations', 'party', 'SECRET-FUND'],
    ['breaches', 'party', 'SECRET-FUND'],
    ['breachEvents', 'party', 'SECRET-FUND'],
  ])('cannot tell through %s whether the %s %s exists', async (field, name, code) => {
    const ask = (value) => confined.request(`{ ${field}(${name}: "${value}") { pageInfo { hasNextPage } } }`);
    const answer = JSON.stringify(await ask(code));
    expect(answer).toContain('NOT_FOUND');
    expect(answer.replace(code, 'NOBODY')).toBe(JSON.stringify(await ask('NOBODY')));
  });

  test('sees and counts all that is beneath its parties', async () => {
    expect(await confined.usages()).toMatchObject([
      { party: 'DESK', exposure: '16001' },
      { party: 'FUND', exposure: '16000' },
    ]);
    expect(await confined.get('{ limitStatusCounts { status count } }')).toContainEqual({ status: 'BREACH', count: 2 });
  });

  test('can neither fetch nor change what belongs to others', async () => {
    const [{ id }] = await service.list('breaches', 'id', 'party: "SECRET-FUND"');
    expect((await confined.request(`{ breach(id: "${id}") { id } job(id: "${secretJob}") { id } }`)).data).toEqual({
      breach: null,
      job: null,
    });
    for (const call of [
      `breachAcknowledge(id: "${id}", note: "x")`,
      'fillBust(id: "SECRET-fill")',
      `jobRetry(id: "${secretJob}")`,
    ])
      expect((await confined.attempt(call)).errors).toMatchObject([{ code: 'NOT_FOUND' }]);
    for (const call of ['warningThresholdSet(input: { share: "1" })', 'jobEnqueue(kind: "RECONCILIATION")'])
      expect((await confined.attempt(call)).errors).toMatchObject([{ code: 'FORBIDDEN' }]);
    expect(await confined.record(fill('SECRET-1', 'HSIH6', 1), fill('UNHEARD-OF', 'HSIH6', 1))).toMatchObject([
      { outcome: 'INVALID' },
      { outcome: 'INVALID' },
    ]);
    expect((await confined.upload('positions', 'account,series,net\nSECRET-1,HSIH6,0')).error).toMatch(/outside/);
    for (const kind of ['deltas', 'parties', 'accounts', 'classes', 'rules'])
      await expect(confined.submit(kind, '')).rejects.toThrow(/^403/);
  });

  test('empties only its own accounts with allAccounts, and hears only of its own parties', async () => {
    const subscription = confined.follow();
    await confined.load('positions', 'account,series,net', {
      allAccounts: 'true',
      asAt: service.clock.now().toISOString(),
    });
    expect(await service.positions()).toMatchObject([{ account: 'SECRET-1', long: 20_001 }]);
    await eventually(() =>
      expect(subscription.received.filter(({ type }) => type === 'BREACH_CLOSED')).toHaveLength(2),
    );
    expect(JSON.stringify(subscription.received)).not.toContain('SECRET');
    await subscription.close();
  });

  test.each(['X,SECRET-FUND', 'a "b" {c}\\', 'NULL', "it's ?"])('can be confined to the party %s', async (code) => {
    await service.change(`partySet(input: { code: ${JSON.stringify(code)} })`);
    expect(await (await service.withKey('VIEWER', [code])).list('parties', 'code')).toEqual([{ code }]);
  });
});

test('every change records who made it', async () => {
  const desk = await service.withKey('OPERATOR', undefined, 'night-desk');
  await desk.record(fill('OWN', 'HHIH6', 1, { id: 'signed' }));
  const { fill: signed } = await desk.change('fillBust(id: "signed")', 'fill { recordedBy bust { recordedBy } }');
  expect(signed).toEqual({ recordedBy: 'night-desk', bust: { recordedBy: 'night-desk' } });
  await desk.change('partySet(input: { code: "SIGNED" })');
  await desk.change('accountSet(input: { code: "SIGNED", party: "SIGNED" })');
  await desk.change('controlLinkAdd(input: { party: "SIGNED", controller: "DESK" })');
  await desk.change('warningThresholdSet(input: { share: "0.9" })');
  expect((await desk.upload('deltas', 'series,delta\nHSI26000C6,0.5')).createdBy).toBe('night-desk');
  const { db } = service.app;
  const entries = await db.query("select action from audit_entries where recorded_by = 'night-desk' order by id");
  expect(entries.map(({ action }) => action)).toEqual([
    'party.set',
    'account.set',
    'controlLink.add',
    'warningThreshold.set',
    'import.deltas',
  ]);
  expect(await db.query('select recorded_by from deltas')).toEqual([{ recorded_by: 'night-desk' }]);
});
