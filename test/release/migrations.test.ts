import { Lock } from '../../src/store/locks';
import { migrations } from '../../src/store/migrations';
import { headroom, launch, serve, workersOf } from '../cli/processes';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { ADMIN_KEY, connectTo, createDatabase, MORNING } from '../support/service';
import { contentsOf, sql } from '../support/sql';

const PROCESSES = 3;
let settings: { DATABASE_URL: string; HEADROOM_ADMIN_KEY: string };

beforeAll(async () => {
  settings = { DATABASE_URL: await createDatabase(), HEADROOM_ADMIN_KEY: ADMIN_KEY };
});

test('processes that start at once on an empty store take turns, and each migration runs once', async () => {
  const gate = await connectTo(settings.DATABASE_URL);
  await gate.query('select pg_advisory_lock($1, 0)', [Lock.MIGRATION]);
  const starting = Array.from({ length: PROCESSES }, () => serve(['--no-workers', '--clock', MORNING], settings));
  const waiting = 'select from pg_stat_activity where pg_backend_pid() = any(pg_blocking_pids(pid))';
  await eventually(async () => expect((await gate.query(waiting)).rowCount).toBe(PROCESSES));
  expect(await contentsOf(settings.DATABASE_URL)).toEqual({});

  await gate.query('select pg_advisory_unlock_all()');
  const services = await Promise.all(starting);
  for (const { api } of services) expect(await api.list('apiKeys', 'name')).toEqual([{ name: 'admin' }]);
  expect(await sql(settings.DATABASE_URL, 'select name from migrations order by id')).toEqual(
    migrations.map(({ name }) => ({ name })),
  );
  for (const { stop } of services) expect(await stop()).toMatchObject({ code: 0, stderr: '' });
});

test('running processes stop work when a newer version migrates their store, and say so', async () => {
  const worker = launch(['worker'], { ...settings, HEADROOM_LANES: 'urgent' });
  const [service] = await Promise.all([serve(['--clock', MORNING], settings), worker.printed(/workers are ready/)]);
  const { api } = service;
  const subscription = api.follow();
  await api.record(fill('A1', 'HSIH6', 15_001));
  await eventually(() => expect(subscription.received).not.toEqual([]));
  expect(workersOf(service)).toHaveLength(2);

  await sql(settings.DATABASE_URL, "insert into migrations (name) values ('9999-later')");
  const told = expect.stringMatching(/newer Headroom has migrated this store \(it has migration 9999-later\)/);
  const answerAt = async (path: string) => {
    const response = await api.fetch(path);
    return [response.status, await response.json()];
  };
  await eventually(async () => expect(await answerAt('/health/ready')).toEqual([503, { status: told }]));
  expect(await answerAt('/health/live')).toEqual([200, { status: 'live' }]);
  expect(await api.request('{ limitUsages { nodes { status } } }')).toEqual({
    errors: [{ message: told, extensions: { code: 'UNAVAILABLE' } }],
  });
  await eventually(() => expect(subscription.errors).toMatchObject([{ code: 1001 }]));
  await eventually(() => expect(workersOf(service)).toEqual([]));
  expect(await worker.ended).toMatchObject({ code: 2, stderr: told });
  expect(await service.stop()).toMatchObject({ code: 0, stderr: told });
});

test('a store from a newer version is refused by the API and the workers, and left as it is', async () => {
  const before = await contentsOf(settings.DATABASE_URL);
  for (const command of [['serve', '--port', '0'], ['worker']]) {
    expect(await headroom(command, settings)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/newer Headroom \(it has migration 9999-later\)\. Upgrade/),
    });
  }
  expect(await contentsOf(settings.DATABASE_URL)).toEqual(before);
});
