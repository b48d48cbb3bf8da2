import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Lock } from '../../src/store/locks';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { quietPort } from '../support/ports';
import { ADMIN_KEY, connectTo, createDatabase, MORNING } from '../support/service';
import {
  childrenOf,
  headroom,
  isRunning,
  launch,
  pidFileIn,
  postgresIn,
  scratchFolder,
  serve,
  workersOf,
} from './processes';

const HELD = [{ account: 'A1', series: 'HSIH6', long: 7, short: 0 }];

describe('one data folder, through its life', () => {
  const dataDir = join(scratchFolder(), 'my data');
  const args = ['--data-dir', dataDir, '--clock', MORNING];
  let service: Awaited<ReturnType<typeof serve>>;

  test('the first start clears away a half-made store, shows a key, and keeps its files private', async () => {
    mkdirSync(join(dataDir, 'postgres-draft-cut', 'postgres'), { recursive: true });
    writeFileSync(join(dataDir, 'postgres-draft-cut', 'postgres', 'PG_VERSION'), '18');
    service = await serve(args, { DATABASE_URL: '', REDIS_URL: '', HEADROOM_ADMIN_KEY: '' });

    expect(service.output.stdout).toMatch(/Admin key: hr_[^]*rehearsal: the clock reads 2026-03-10T10:0/);
    expect(await service.api.record(fill('A1', 'HSIH6', 7))).toMatchObject([{ outcome: 'RECORDED' }]);
    expect(readdirSync(dataDir).sort()).toEqual(['postgres', 'postgres.log']);
    expect(statSync(join(dataDir, 'postgres', 'headroom-password')).mode & 0o777).toBe(0o600);
    expect(statSync(join(dataDir, '..')).mode & 0o777).toBe(0o700);
  });

  test('a second service is refused, and the first is unharmed', async () => {
    const second = await headroom(['serve', '--port', '0', ...args]);
    expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining(`Headroom (process ${service.pid})`) });
    expect(await service.api.positions()).toEqual(HELD);
  });

  test('a worker process that dies is replaced', async () => {
    const [killed, spared] = workersOf(service);
    process.kill(killed, 'SIGKILL');
    await eventually(() => expect(isRunning(killed)).toBe(false));
    // Each process has lanes of its own, so one of these two needs the replacement.
    for (const kind of ['NEW_DAY', 'RECONCILIATION'])
      expect(await service.api.runJob(kind)).toMatchObject({ state: 'SUCCEEDED' });
    expect(workersOf(service)).toContain(spared);
  });

  test('a PostgreSQL that dies is brought back, however long the last of its processes takes to leave', async () => {
    const killed = postgresIn(dataDir);
    const [straggler] = childrenOf(killed, 'checkpointer');
    const refusals = () => readFileSync(join(dataDir, 'postgres.log'), 'utf8').split('is still in use').length - 1;
    process.kill(straggler, 'SIGSTOP');
    process.kill(killed, 'SIGKILL');
    await eventually(() => expect(refusals()).toBeGreaterThan(4)).finally(() => process.kill(straggler, 'SIGKILL'));
    await eventually(() => expect(postgresIn(dataDir)).not.toBe(killed));
    await eventually(async () => expect(await service.api.positions()).toEqual(HELD));
  });

  test('after kill -9 the workers leave, and the next start takes over the orphaned PostgreSQL', async () => {
    const [workers, postgres, { key }] = [workersOf(service), postgresIn(dataDir), service.api];
    expect(workers).toHaveLength(2);
    await service.stop('SIGKILL');
    await eventually(() => expect(workers.filter(isRunning)).toEqual([]));

    service = await serve([...args, '--no-workers'], {});
    Object.assign(service.api, { key });
    expect(service.output.stdout).not.toContain('Admin key');
    expect(postgresIn(dataDir)).toBe(postgres);
    expect(await service.api.positions()).toEqual(HELD);
  });

  test('a worker joins the store of a service that has none, and keeps its clock', async () => {
    expect(workersOf(service)).toEqual([]);
    const worker = launch(['worker', '--data-dir', dataDir]);
    await worker.printed(/workers are ready/);
    expect((await service.api.runJob('NEW_DAY')).result).toMatchObject({ businessDate: '2026-03-10' });
    expect((await worker.stop()).code).toBe(0);
  });

  test('Ctrl-C stops PostgreSQL too, after which a worker has nothing to join', async () => {
    const [postgres, pidFile] = [postgresIn(dataDir), readFileSync(pidFileIn(dataDir), 'utf8')];
    process.kill(-service.pid, 'SIGINT');
    expect((await service.ended).code).toBe(0);
    expect(existsSync(pidFileIn(dataDir))).toBe(false);
    await eventually(() => expect(isRunning(postgres)).toBe(false));

    writeFileSync(pidFileIn(dataDir), pidFile.replace(/^\d+/, String(process.pid)));
    const worker = await headroom(['worker', '--data-dir', dataDir]);
    expect(worker).toMatchObject({ code: 2, stderr: expect.stringContaining('No service is running') });
  });

  test('a stale pid file is cleared, and the process that has since got its pid is left alone', async () => {
    expect(postgresIn(dataDir)).toBe(process.pid);
    service = await serve([...args, '--no-workers']);
    expect(await service.api.positions()).toEqual(HELD);
  });

  test('a copy is a store of its own, though it has the pid file of the running original', async () => {
    const copyDir = join(dataDir, '..', 'copy');
    await service.stop();
    cpSync(dataDir, copyDir, { recursive: true });
    service = await serve([...args, '--no-workers']);
    cpSync(pidFileIn(dataDir), pidFileIn(copyDir));

    const copy = await serve(['--data-dir', copyDir, '--clock', MORNING, '--no-workers']);
    await copy.api.record(fill('A1', 'HSIH6', 1));
    expect(await copy.api.positions()).toMatchObject([{ long: 8 }]);
    await copy.stop();
    expect(await service.api.positions()).toEqual(HELD);
  });
});

test('on an external database, SIGTERM lets a fill and a job in flight finish', async () => {
  const DATABASE_URL = await createDatabase();
  const dataDir = join(scratchFolder(), 'unused');
  const service = await serve(['--data-dir', dataDir, '--clock', MORNING], {
    DATABASE_URL,
    HEADROOM_ADMIN_KEY: ADMIN_KEY,
  });
  const blocker = await connectTo(DATABASE_URL);
  // The schedule waits for the table too, but only the fill has the book's lock, which then holds up the import.
  const heldFill = `select from pg_locks where granted and classid = ${Lock.BOOK} and pg_backend_pid() = any(pg_blocking_pids(pid))`;
  await blocker.query('begin; lock table fills');
  const recording = service.api.record(fill('A1', 'HSIH6', 7));
  await eventually(async () => expect((await blocker.query(heldFill)).rowCount).toBe(1));
  const imports = async () => (await blocker.query("select state from jobs where kind = 'IMPORT'")).rows;
  await service.api.fetch('/imports/parties', { method: 'POST', body: 'party\nFUND' });
  await eventually(async () => expect(await imports()).toEqual([{ state: 'RUNNING' }]));

  const ended = service.stop();
  await service.printed(/Stopping/);
  await blocker.query('commit');

  expect(await recording).toMatchObject([{ outcome: 'RECORDED' }]);
  expect((await ended).code).toBe(0);
  expect(await imports()).toEqual([{ state: 'SUCCEEDED' }]);
  expect(existsSync(dataDir)).toBe(false);
});

describe('a start that cannot work says why, and makes no store', () => {
  const folder = scratchFolder();
  async function refusal(args: string[], settings = {}) {
    const dataDir = join(folder, 'data');
    const { code, stderr } = await headroom(['serve', '--port', '0', '--data-dir', dataDir, ...args], settings);
    expect({ code, made: existsSync(dataDir) }).toEqual({ code: 2, made: false });
    expect(stderr).not.toMatch(/made-up-secret|\n +at /);
    return stderr;
  }

  test('a taken port', async () => {
    const holder = createServer().listen(0, '127.0.0.1').unref();
    await once(holder, 'listening');
    const { port } = holder.address() as AddressInfo;
    expect(await refusal(['--port', String(port)])).toContain(`Port ${port} is already in use`);
    holder.close();
  });

  test.each([
    ['DATABASE_URL', 'postgresql://user:made-up-secret@127.0.0.1:PORT/book', /ECONNREFUSED.*Mend DATABASE_URL/],
    ['REDIS_URL', 'redis://:made-up-secret@127.0.0.1:PORT', /ECONNREFUSED.*Mend REDIS_URL/],
    ['DATABASE_URL', 'made-up-secret', /DATABASE_URL must be a URL/],
    ['HEADROOM_MAX_UPLOAD_BYTES', '536870913', /must be at most 536,870,912/],
    ['HEADROOM_LOG_LEVEL', 'loud', /must be one of trace/],
  ])('%s=%s', async (name, value, message) => {
    expect(await refusal([], { [name]: value.replace('PORT', String(await quietPort())) })).toMatch(message);
  });

  test.each([
    ['--port', '70000', /from 0 to 65535/],
    ['--host', '', /must not be empty/],
    ['--clock', 'noon', /"noon"/],
  ])('%s %s', async (flag, value, message) => {
    expect(await refusal([flag, value])).toMatch(message);
  });

  test('a data folder that is a file', async () => {
    writeFileSync(join(folder, 'file'), '');
    expect(await refusal(['--data-dir', join(folder, 'file')])).toContain('Give --data-dir a folder');
  });
});
