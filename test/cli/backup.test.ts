import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fill } from '../support/client';
import { createDatabase, MORNING } from '../support/service';
import { contentsOf } from '../support/sql';
import { headroom, MAIN, pidFileIn, scratchFolder, serve } from './processes';

const folder = scratchFolder();
const [original, copy, file] = ['original', 'copy', 'headroom.backup'].map((name) => join(folder, name));
const refusal = (words: RegExp) => ({ code: 2, stderr: expect.stringMatching(words) });

const stateOf = async ({ api }) => ({
  positions: await api.positions(),
  usages: await api.usages(),
  events: await api.events(),
  fills: await api.list('fills', 'id quantity executedAt recordedAt'),
  breaches: await api.list('breaches', 'id openedAt peak closedAt'),
  keys: await api.list('apiKeys', 'id name role'),
});

let service: Awaited<ReturnType<typeof serve>>;
let state: Awaited<ReturnType<typeof stateOf>>;

test('a backup is taken beside a running service, and only its owner may read it', async () => {
  service = await serve(['--data-dir', original, '--clock', MORNING, '--no-workers'], {});
  await service.api.record(fill('A1', 'HSIH6', 15_001, { id: 'first' }), fill('A2', 'HHIH6', -40));
  state = await stateOf(service);
  expect(state.events).toMatchObject([{ cursor: '1', type: 'BREACH_OPENED' }]);

  expect(await headroom(['backup', file, '--data-dir', original])).toMatchObject({ code: 0, stderr: '' });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await service.api.record(fill('A2', 'HHIH6', -2))).toMatchObject([{ outcome: 'RECORDED' }]);
});

test('neither a backup nor a running store is overwritten', async () => {
  expect(await headroom(['backup', file, '--data-dir', original])).toMatchObject(refusal(/exists.*--replace/));
  expect(await headroom(['restore', file, '--data-dir', original, '--replace'])).toMatchObject(refusal(/in use/));
  expect(await service.api.positions('account: "A2"')).toMatchObject([{ short: 42 }]);
  await service.stop();
});

test('the restored store answers the same to the same key, and goes on working', async () => {
  expect(await headroom(['restore', file, '--data-dir', copy])).toMatchObject({ code: 0, stderr: '' });
  const restored = await serve(['--data-dir', copy, '--clock', '2026-03-10T10:30:00+08:00'], {});
  Object.assign(restored.api, { key: service.api.key });
  expect(await stateOf(restored)).toMatchObject({ ...state, events: expect.arrayContaining(state.events) });

  const results = await restored.api.record(fill('A1', 'HSIH6', 15_001, { id: 'first' }), fill('A1', 'HSIH6', -2));
  expect(results).toMatchObject([{ outcome: 'DUPLICATE' }, { outcome: 'RECORDED' }]);
  expect(await restored.api.events()).toContainEqual(
    expect.objectContaining({ type: 'BREACH_CLOSED', breachId: state.breaches[0].id, exposure: '14999' }),
  );
  expect(await restored.api.runJob('RECONCILIATION')).toMatchObject({ result: { exposureDrift: { count: 0 } } });
  await restored.stop();
});

test('with no service, a backup goes down a pipe into an external database, and leaves nothing running', async () => {
  const DATABASE_URL = await createDatabase();
  const run = (args: string[], options: object) =>
    execFileSync(process.execPath, [MAIN, ...args], { env: { PATH: process.env.PATH }, stdio: 'pipe', ...options });
  const input = run(['backup', '-', '--data-dir', original], {});
  expect(existsSync(pidFileIn(original))).toBe(false);

  run(['restore', '-'], { input, env: { DATABASE_URL } });
  expect((await contentsOf(DATABASE_URL)).positions).toEqual([
    expect.stringMatching(/^\(A1,.*,15001,0\)$/),
    expect.stringMatching(/^\(A2,.*,0,42\)$/),
  ]);

  expect(await headroom(['restore', file], { DATABASE_URL })).toMatchObject(refusal(/already a store.*--replace/));
  expect(await headroom(['restore', file, '--replace'], { DATABASE_URL })).toMatchObject({ code: 0 });
  expect((await contentsOf(DATABASE_URL)).positions[1]).toMatch(/,0,40\)$/);
});

test('a mistake is named, and leaves no file or folder behind', async () => {
  const [nowhere, text] = [join(folder, 'nowhere'), join(folder, 'positions.csv')];
  writeFileSync(text, 'account,series,net\n');
  const [names, backup] = [readdirSync(folder), readFileSync(file)];

  expect(await headroom(['backup', file, '--replace', '--data-dir', nowhere])).toMatchObject(refusal(/no store in/));
  expect(await headroom(['restore', text, '--data-dir', nowhere])).toMatchObject(refusal(/csv is not a backup/));
  expect(await headroom(['restore', nowhere, '--data-dir', nowhere])).toMatchObject(refusal(/no such file/));
  expect([readdirSync(folder), readFileSync(file)]).toEqual([names, backup]);
});
