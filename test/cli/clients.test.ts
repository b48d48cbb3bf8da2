import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { parseJobParameters } from '../../src/cli/client/job-parameters';
import { ServiceClient } from '../../src/cli/client/service-client';
import { quietPort } from '../support/ports';
import { startService, type Service } from '../support/service';
import { headroom, MAIN, scratchFolder } from './processes';

const folder = scratchFolder();
let service: Service;

beforeAll(async () => {
  service = await startService();
});

const run = (...args: string[]) => headroom(args, { HEADROOM_URL: service.url, HEADROOM_ADMIN_KEY: service.key });
const json = async (...args: string[]) => JSON.parse((await run(...args, '--json')).stdout);
const refusal = (message: string) => ({ code: 2, stdout: '', stderr: expect.stringContaining(message) });

function file(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('import', () => {
  test('a dry run reports the differences, and only a real one applies them', async () => {
    const args = ['import', 'positions', file('book.csv', 'account,series,net\nA1,HSIH6,7'), '--date', '2026-03-09'];
    expect(await run(...args, '--dry-run')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Differences: 1[^]*HSIH6[^]*nothing was changed/),
    });
    expect(await service.positions()).toEqual([]);
    expect(await json(...args, '--encoding', 'book.csv::big5')).toMatchObject({
      state: 'SUCCEEDED',
      parameters: { date: '2026-03-09' },
    });
    expect(await service.positions()).toMatchObject([{ account: 'A1', long: 7 }]);
  });

  test('it reads standard input, and passes on --as-at and --all-accounts', async () => {
    const args = ['import', 'positions', '-', '--as-at', '2026-03-10T09:30:00+08:00', '--all-accounts'];
    const settings = { HEADROOM_URL: service.url, HEADROOM_KEY: service.key, HEADROOM_ADMIN_KEY: 'not-used' };
    const { stdout } = await headroom(args, settings, 'account,series,net\nB1,HSIH6,-2');
    expect(stdout).toContain('As at: 2026-03-10T09:30:00');
    expect(await service.positions()).toMatchObject([{ account: 'B1', short: 2 }]);
  });

  test('a bad file exits 1 with each bad line, and so does its retry', async () => {
    const failed = await run('import', 'positions', file('bad.csv', 'account,series,net\nA1,HSIH6,x\nA1,HSIH6,y'));
    expect(failed).toMatchObject({ code: 1, stdout: expect.stringMatching(/bad.csv line 2[^]*bad.csv line 3/) });
    const [{ id }] = await json('job', 'list', '--state', 'failed', '--kind', 'import');
    expect(await run('job', 'retry', id)).toMatchObject({ code: 1, stdout: expect.stringContaining('attempt 2') });
  });

  test('a file over the bound on uploads is refused by name, whether or not its size is declared', async () => {
    const tight = await startService({ workers: false, settings: { HEADROOM_MAX_UPLOAD_BYTES: '10' } });
    const send = (text: string) => run('import', 'parties', file('p.csv', text), '--no-wait', '--url', tight.url);
    expect((await send('party\nFUND')).code).toBe(0);
    for (const text of ['party\nFUNDS', 'x'.repeat(50 << 20)])
      expect(await send(text)).toEqual(refusal('The file is over 10 bytes'));

    const streamed = await tight.fetch('/imports/parties', {
      method: 'POST',
      body: Readable.from([Buffer.from('party\nFUNDS')]),
      duplex: 'half',
    });
    expect([streamed.status, await streamed.json()]).toMatchObject([
      413,
      { errors: [{ extensions: { setting: 'HEADROOM_MAX_UPLOAD_BYTES', maximum: 10 } }] },
    ]);
  });

  test('what never becomes a job exits 2', async () => {
    const path = file('parties.csv', 'party\nFUND');
    const closed = `http://127.0.0.1:${await quietPort()}`;
    expect(await run('import', 'trades', path)).toEqual(refusal('The kinds are positions'));
    expect(await run('import', 'parties', join(folder, 'none.csv'))).toEqual(refusal('no such file'));
    expect(await run('import', 'parties', path, '--sheet', 'party.csv::All')).toEqual(
      refusal('"party.csv", which is none'),
    );
    expect(await run('import', 'parties', path, '--key', 'wrong')).toEqual(refusal('does not know this key'));
    expect(await run('import', 'parties', path, '--url', closed)).toEqual(
      refusal(`Cannot reach Headroom at ${closed}`),
    );
    expect(await headroom(['import', 'parties', path, '--url', service.url])).toEqual(refusal('Set HEADROOM_KEY'));
  });
});

test.each([
  ['before', ''],
  ['in the middle of', 'HTTP/1.1 200 OK\r\ncontent-length: 100\r\n\r\n{"data"'],
])('a connection that breaks %s the answer is not blamed on the address', async (_when, start) => {
  const server = createServer((socket) => socket.on('error', () => undefined).once('data', () => socket.end(start)));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const client = new ServiceClient(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, 'key');
  await expect(client.query('{ __typename }').finally(() => server.close())).rejects.toThrow(
    'may have been carried out',
  );
});

describe('job', () => {
  test('a job is run, shown and listed', async () => {
    expect((await run('job', 'kinds')).stdout).toContain('RECONCILIATION');
    const job = await json('job', 'run', 'reconciliation', '--dry-run');
    expect(job).toMatchObject({ state: 'SUCCEEDED', dryRun: true, result: { exposureDrift: { count: 0 } } });
    expect((await run('job', 'show', job.id)).stdout).toContain('Exposure drift: 0');
    expect((await run('job', 'list', '--limit', '1')).stdout.trim().split('\n')).toEqual([
      expect.stringMatching(/^Id/),
      expect.stringContaining(job.id),
    ]);
    expect(await run('job', 'run', 'new-day', 'colour=red')).toEqual(refusal('colour'));
    expect(await run('job', 'show')).toEqual(refusal('missing required argument'));
  });

  test('a queued job is cancelled', async () => {
    const idle = await startService({ workers: false });
    const { id } = await json('job', 'run', 'reevaluation', '--no-wait', '--url', idle.url);
    expect((await run('job', 'cancel', id, '--url', idle.url)).code).toBe(0);
    const shown = await run('job', 'show', id, '--wait', '--url', idle.url);
    expect(shown).toMatchObject({ code: 1, stdout: expect.stringContaining('CANCELLED') });
  });

  test("parameters take their types from the kind's schema", () => {
    const properties = { code: { type: 'string' }, codes: { type: 'array', items: { type: 'string' } } };
    expect(parseJobParameters(['code=700', 'codes=5,700', 'days=3', '{"all":true}'], { properties })).toEqual({
      code: '700',
      codes: ['5', '700'],
      days: 3,
      all: true,
    });
    expect(() => parseJobParameters(['{broken'])).toThrow('Give NAME=VALUE');
    expect(() => parseJobParameters(['days=1', 'days=2'])).toThrow('given twice');
  });
});

test('a key is made, held to its role, listed and revoked by name', async () => {
  await service.load('parties', 'party\nFUND');
  const secret = (await run('key', 'create', 'desk', '--role', 'viewer', '--party', 'FUND')).stdout.trim();
  expect(await json('job', 'list', '--key', secret)).toEqual([]);
  expect(await run('key', 'list', '--key', secret)).toEqual(refusal('ADMIN'));
  expect((await run('key', 'list')).stdout).toMatch(/desk +VIEWER +FUND/);
  expect(await json('key', 'revoke', 'desk')).toMatchObject({ name: 'desk', revokedBy: 'admin' });
  expect(await run('job', 'list', '--key', secret)).toEqual(refusal('has revoked it'));
});

test('--help lists every command, and --version gives the release', async () => {
  const commands = [...(await run('--help')).stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  expect(commands.join(' ')).toBe('serve worker check margin import job key backup restore help');
  expect((await run('--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test("check loads none of the server's packages", () => {
  const spy = file('spy.js', "process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')))");
  const book = file('small.csv', 'account,series,net\nA1,HSIH6,7');
  const args = ['--require', spy, MAIN, 'check', book, '--date', '2026-03-10'];
  const loaded = execFileSync(process.execPath, args, { encoding: 'utf8' });
  expect(loaded).toContain('node_modules/commander/');
  expect(loaded).not.toMatch(/node_modules\/(pg|graphql|express|bullmq|ioredis|pino|@mikro-orm|@apollo)\//);
});
