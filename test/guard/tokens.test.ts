import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { ApiClient } from '../support/client';
import { atEnd, startService, type Service } from '../support/service';
import { keptLog, overSocket, rawSocket } from './support';

const VIEWER = '{ viewer { name role parties } }';
const { log, lines } = keptLog('debug');
let service: Service;
let issuer: string;
let issuerIsUp = true;
let keys: Awaited<ReturnType<typeof generateKeyPair>>;

const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;
const claimsOf = (changes: object = {}) => ({
  ...{ iss: issuer, aud: 'headroom', sub: 'u1', exp: inSeconds(3600) },
  ...{ headroom_role: 'viewer', headroom_parties: '*', ...changes },
});
const sign = (changes?: object, key: CryptoKey | Uint8Array = keys.privateKey, alg = 'ES256') =>
  new SignJWT(claimsOf(changes)).setProtectedHeader({ alg, kid: 'one' }).sign(key);
const signIn = async (changes?: object, { url } = service) => new ApiClient(url, await sign(changes));
const oidc = () => ({ HEADROOM_OIDC_ISSUER: issuer, HEADROOM_OIDC_AUDIENCE: 'headroom' });
const beside = (settings) =>
  startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false, settings });

beforeAll(async () => {
  keys = await generateKeyPair('ES256');
  const jwks = { keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'one' }] };
  const server = createServer(({ url }, response) => {
    response.statusCode = issuerIsUp ? 200 : 502;
    response.end(JSON.stringify(url === '/keys' ? jwks : { issuer, jwks_uri: `${issuer}/keys` }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(async () => void server.close().closeAllConnections());
  issuer = `http://127.0.0.1:${server.address().port}`;
  service = await startService({ settings: oidc(), log });
  await service.load('accounts', 'account,party\nA1,ALPHA\nB1,BETA');
});

test('a token gives a role and parties, on HTTP and WebSocket', async () => {
  const user = await signIn({ headroom_role: ['other', 'viewer', 'FEED'], headroom_parties: ['ALPHA'] });
  const viewer = { name: 'oidc:u1', role: 'FEED', parties: ['ALPHA'] };
  expect([await user.get(VIEWER), (await overSocket(user, VIEWER)).value]).toEqual([viewer, viewer]);
  expect(await user.list('accounts', 'code')).toEqual([{ code: 'A1' }]);
  expect(await (await signIn()).list('accounts', 'code')).toHaveLength(2);
});

test.each([
  ['has lapsed', () => sign({ exp: inSeconds(-1) })],
  ['never lapses', () => sign({ exp: undefined })],
  ['is not valid yet', () => sign({ nbf: inSeconds(3000) })],
  ['is from another issuer', () => sign({ iss: `${issuer}/other` })],
  ['is for another audience', () => sign({ aud: 'other' })],
  ['has no subject', () => sign({ sub: undefined })],
  ['has no role', () => sign({ headroom_role: 'owner' })],
  ['says nothing of parties', () => sign({ headroom_parties: undefined })],
  ['has an empty list of parties', () => sign({ headroom_parties: [] })],
  ['is signed by another key', async () => sign({}, (await generateKeyPair('ES256')).privateKey)],
  ['is signed with a shared secret', () => sign({}, new Uint8Array(32), 'HS256')],
  ['is not signed', async () => new UnsecuredJWT(claimsOf()).encode()],
])('a token that %s is refused', async (_what, make) => {
  const user = new ApiClient(service.url, await make());
  expect((await user.request(VIEWER)).errors).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]);
  expect(await (await rawSocket(user)).closed).toMatchObject({ code: 4403 });
  expect(lines.join()).not.toContain(user.key);
});

test('a socket closes when its token lapses', async () => {
  // Long enough for a busy machine to open the socket first.
  const exp = inSeconds(12);
  const user = await signIn({ exp });
  expect(await (await rawSocket(user)).closed).toEqual({
    code: 4403,
    reason: expect.stringMatching(/no longer valid/),
  });
  expect(Date.now()).toBeGreaterThan((exp - 1) * 1000);
});

test("a token's name is never a key's", async () => {
  const user = await signIn({ sub: 'admin', headroom_role: 'operator' });
  await user.change('partySet(input: { code: "SIGNED" })');
  expect(await service.list('auditEntries', 'recordedBy', 'subject: "SIGNED"')).toEqual([{ recordedBy: 'oidc:admin' }]);
  await expect(service.withKey('VIEWER', undefined, 'oidc:admin')).rejects.toThrow(/kept for tokens/);
});

test('one whose parties have shrunk no longer sees the jobs that they asked for before', async () => {
  const withParties = (headroom_parties) => signIn({ sub: 'mover', headroom_role: 'operator', headroom_parties });
  const upload = async (parties) => (await (await withParties(parties)).upload('positions', 'account,series,net')).id;
  const [, , own] = [await upload('*'), await upload(['ALPHA', 'BETA']), await upload(['ALPHA'])];
  expect(await (await withParties(['ALPHA'])).list('jobs', 'id')).toEqual([{ id: own }]);
});

test("the operator can name the keys' address, the claims and the groups; an issuer that is down is no 401", async () => {
  const mapped = await beside({
    ...oidc(),
    HEADROOM_OIDC_JWKS_URL: `${issuer}/keys`,
    HEADROOM_OIDC_ROLE_CLAIM: 'realm.groups',
    HEADROOM_OIDC_PARTIES_CLAIM: 'https://firm.example/desks',
    HEADROOM_OIDC_ROLES: 'risk=operator,staff=viewer',
  });
  const user = await signIn(
    { realm: { groups: ['staff', 'risk', 'admin'] }, 'https://firm.example/desks': 'BETA' },
    mapped,
  );
  issuerIsUp = false;
  expect((await user.fetch('/graphql')).status).toBe(503);
  expect(await mapped.get(VIEWER)).toMatchObject({ name: 'admin' });
  issuerIsUp = true;
  expect(await user.get(VIEWER)).toEqual({ name: 'oidc:u1', role: 'OPERATOR', parties: ['BETA'] });
});

test('a service with no issuer takes no token', async () => {
  expect((await (await signIn({}, await beside({}))).fetch('/graphql')).status).toBe(401);
});
