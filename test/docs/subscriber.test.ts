import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/runtime/package';
import { scratchFolder, serve } from '../cli/processes';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { quietPort } from '../support/ports';
import { ADMIN_KEY, atEnd, MORNING, startService, type Service } from '../support/service';

let feed: Service;
beforeAll(async () => {
  feed = await startService({ workers: false });
});

function startSubscriber(cursorFile: string, url: string, key = ADMIN_KEY) {
  const child = spawn(process.execPath, [join(packageRoot, 'examples/subscriber.mjs'), cursorFile], {
    env: { HEADROOM_URL: url, HEADROOM_KEY: key },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const kill = () => {
    child.kill('SIGKILL');
    return ended;
  };
  atEnd(kill);
  return { output, ended, kill };
}

test("the subscriber takes each event once and in order, through its own restart and the service's", async () => {
  const cursorFile = join(scratchFolder(), 'cursor');
  const breach = (account: string) => feed.record(fill(account, 'HSIH6', 15_001));
  const stored = (cursor: string) => eventually(() => expect(readFileSync(cursorFile, 'utf8')).toBe(cursor));
  const port = String(await quietPort());
  const startApi = () =>
    serve(['--no-workers', '--port', port, '--clock', MORNING], {
      DATABASE_URL: feed.databaseUrl,
      HEADROOM_ADMIN_KEY: ADMIN_KEY,
    });

  await breach('BEFORE');
  const service = await startApi();
  const { url } = service.api;
  const first = startSubscriber(cursorFile, url);
  await stored('1');
  await breach('LIVE');
  await stored('2');

  await service.stop('SIGKILL');
  await breach('SERVICE-DOWN');
  await eventually(() => expect(first.output.stderr).toContain('ECONNREFUSED'));
  await startApi();
  await stored('3');

  await first.kill();
  await breach('SUBSCRIBER-DOWN');
  const second = startSubscriber(cursorFile, url);
  await stored('4');
  await second.kill();

  const lines = (first.output.stdout + second.output.stdout).trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject(
    ['BEFORE', 'LIVE', 'SERVICE-DOWN', 'SUBSCRIBER-DOWN'].map((code) => ({ type: 'BREACH_OPENED', party: { code } })),
  );
});

test.each([
  ['a key that is refused', '0', 'made-up-wrong-key', 'refused the key'],
  ["another store's cursor", '999', ADMIN_KEY, 'past the end of the log'],
])('the subscriber gives up on %s, and keeps its cursor', async (_what, cursor, key, message) => {
  const cursorFile = join(scratchFolder(), 'cursor');
  writeFileSync(cursorFile, cursor);
  const ended = await startSubscriber(cursorFile, feed.url, key).ended;
  expect(ended).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(readFileSync(cursorFile, 'utf8')).toBe(cursor);
});
