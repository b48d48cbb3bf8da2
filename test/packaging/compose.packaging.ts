import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { startThrowawayPostgres } from '../../src/runtime/embedded-postgres';
import { tryPort } from '../../src/runtime/ports';
import { readApiSettings } from '../../src/runtime/settings';
import { ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { sql } from '../support/sql';
import { buildImage, type Image } from './image';
import { atEnd, emptyFolder, expectDashboard, freshClone, start } from './machine';

const NOBODY = 65_534;
const SECRETS = Object.fromEntries(
  ['POSTGRES_PASSWORD', 'REDIS_PASSWORD', 'HEADROOM_ADMIN_KEY'].map((name) => [name, randomBytes(24).toString('hex')]),
);

let file: string;
let image: Image;
let services;
const ports = { api: 0, postgres: 0, redis: 0 };
const running: Record<string, ReturnType<typeof start>> = {};
const redisFolder = emptyFolder('redis');

/** Fills in `${NAME:?message}` and `${NAME:-default}` as Compose does. */
function servicesWith(variables: Record<string, string>) {
  const text = file.replace(/\$\{(\w+):([?-])([^}]*)\}/g, (_all, name, kind, rest) => {
    if (!variables[name] && kind === '?') throw new Error(`${name}: ${rest}`);
    return variables[name] ?? rest;
  });
  return parse(text, { merge: true }).services;
}

/** The only change to a command or setting: every address becomes a free port on loopback. */
const onLoopback = (text: string) =>
  text
    .replace('0.0.0.0', '127.0.0.1')
    .replace(/\b4000\b/, `${ports.api}`)
    .replace('@postgres:5432', `@127.0.0.1:${ports.postgres}`)
    .replace('@redis:6379', `@127.0.0.1:${ports.redis}`)
    .replace(/^redis-cli /, `redis-cli -p ${ports.redis} `);

/** As `docker compose exec`. Under root, Headroom runs as a user who can write nowhere in the image. */
function inService(name: string, command: string[]) {
  const { build, environment } = services[name];
  const settings = Object.entries<string>(environment).filter(([, value]) => value !== null);
  const env = {
    PATH: `${join(image.root, 'usr/local/bin')}:${process.env.PATH}`,
    ...(build ? image.env : { PGPORT: `${ports.postgres}` }),
    ...Object.fromEntries(settings.map(([setting, value]) => [setting, onLoopback(value)])),
  };
  const user = build && process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  return start(command.map(onLoopback), { env, cwd: build ? image.workdir : redisFolder, ...user });
}

async function isHealthy(name: string) {
  const [form, ...words] = services[name].healthcheck?.test ?? ['CMD', ...image.healthcheck];
  return (await inService(name, form === 'CMD-SHELL' ? ['sh', '-c', ...words] : words).ended).code === 0;
}

async function up(name: string) {
  const { build, command, depends_on = {} } = services[name];
  for (const needed of Object.keys(depends_on)) expect(await isHealthy(needed)).toBe(true);
  expect(await isHealthy(name)).toBe(false);
  running[name] = inService(
    name,
    build ? [...image.entrypoint, ...command] : [...command, '--bind', '127.0.0.1', '--port', `${ports.redis}`],
  );
  await running[name].printed(/Headroom.* ready|Ready to accept/);
  await eventually(async () => expect(await isHealthy(name)).toBe(true));
}

/** The embedded PostgreSQL stands in for the official image, with its settings, user and database. */
async function upPostgres() {
  const { command, environment } = services.postgres;
  const flags = [...command.matchAll(/-c (\w+)=(\S+)/g)].map(([, name, value]) => [name, value]);
  const postgres = await startThrowawayPostgres(Object.fromEntries(flags));
  atEnd(postgres.stop);
  ports.postgres = Number(new URL(postgres.url).port);
  const { POSTGRES_USER: user, POSTGRES_PASSWORD: password } = environment;
  await sql(postgres.url, `create user ${user} password '${password}'`);
  await sql(postgres.url, `alter database ${user} owner to ${user}`);
}

const redis = async (command: string) => (await inService('redis', ['sh', '-c', `redis-cli ${command}`]).ended).output;
const api = () => new ApiClient(`http://127.0.0.1:${ports.api}`, SECRETS.HEADROOM_ADMIN_KEY);

beforeAll(async () => {
  const clone = await freshClone('context');
  file = readFileSync(join(clone, 'docker-compose.yml'), 'utf8');
  services = servicesWith(SECRETS);
  image = await buildImage(clone);
  Object.assign(ports, { api: await tryPort(0), redis: await tryPort(0) });
});

test('no secret has a default, the image is not root, and only the API is published, on loopback', () => {
  for (const name of Object.keys(SECRETS)) {
    expect(() => servicesWith({ ...SECRETS, [name]: '' })).toThrow(name);
    expect(file).not.toMatch(new RegExp(`\\$\\{?${name}(?!:\\?)`));
  }
  expect(image.user).toBe('node');
  expect(Object.values<{ ports?: string[] }>(services).flatMap(({ ports = [] }) => ports)).toEqual([
    '127.0.0.1:4000:4000',
  ]);
});

test('every setting of the API is passed on to it', () => {
  const given = { HEADROOM_OIDC_ISSUER: 'https://issuer.example', HEADROOM_OIDC_AUDIENCE: 'made-up' };
  const read = new Set<string | symbol>();
  readApiSettings(new Proxy(given, { get: (target, name) => read.add(name) && target[name] }));
  expect(Object.keys(services.api.environment).sort()).toEqual(
    [...read, 'DATABASE_URL', 'REDIS_URL', 'HEADROOM_ADMIN_KEY', 'HEADROOM_LOG_LEVEL'].sort(),
  );
});

test('every service comes up, and its health check passes only once it has', async () => {
  expect(Object.keys(services).sort()).toEqual(['api', 'postgres', 'redis', 'workers']);
  await upPostgres();
  for (const name of ['redis', 'api', 'workers']) await up(name);
});

test('the API serves the dashboard, and the workers run its jobs through Redis', async () => {
  await expectDashboard(api().url);
  await api().load('parties', 'party,name\nP1,Made up');
  expect(await api().list('parties', 'code')).toEqual([{ code: 'P1' }]);
  expect(await redis('keys "headroom:*"')).toContain(':imports:');
});

test('Redis evicts nothing, and keeps its data through a restart', async () => {
  expect(await redis('config get maxmemory-policy')).toContain('noeviction');
  expect(await redis('config get appendonly')).toContain('yes');
  await redis('set kept made-up');
  await running.redis.stop();
  await up('redis');
  expect(await redis('get kept')).toBe('made-up\n');
  expect(await api().runJob('RECONCILIATION')).toMatchObject({ state: 'SUCCEEDED' });
});

test('Headroom stops cleanly, and its store can then be backed up and restored through a pipe', async () => {
  for (const name of ['workers', 'api']) {
    expect(await running[name].stop()).toMatchObject({ code: 0 });
    await eventually(async () => expect(await isHealthy(name)).toBe(false));
  }
  const script = 'kept=$(headroom backup - | base64) && echo "$kept" | base64 -d | headroom restore - --replace';
  expect(await inService('api', ['sh', '-c', script]).ended).toMatchObject({ code: 0 });
  await up('api');
  expect(await api().list('parties', 'code')).toEqual([{ code: 'P1' }]);
});
