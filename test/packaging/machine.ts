import { execFile, spawn, type SpawnOptions } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageRoot } from '../../src/runtime/package';
import { eventually } from '../support/eventually';

const scratch = mkdtempSync(join(tmpdir(), 'headroom-packaging-'));
chmodSync(scratch, 0o755);
const cleanUps: (() => Promise<unknown>)[] = [];

export const atEnd = (cleanUp: () => Promise<unknown>) => void cleanUps.push(cleanUp);

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  rmSync(scratch, { recursive: true, force: true });
});

/** This machine's environment, which says where its registry is, without what `npm run`, jest or Headroom added. */
export const environment = Object.fromEntries(
  Object.entries(process.env)
    .filter(([name]) => !/^(npm_(package|lifecycle|config_local)|HEADROOM_|NODE_ENV|DATABASE_URL|REDIS_URL)/.test(name))
    .map(([name, value]) => [name, name === 'PATH' ? value!.replace(/[^:]*node_modules[^:]*:/g, '') : value]),
);

export function emptyFolder(name: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

/** Gives what a command printed, and throws if it fails. */
export async function shell(command: string, cwd: string, env: NodeJS.ProcessEnv = environment) {
  return (await promisify(execFile)('sh', ['-ec', command], { cwd, env, maxBuffer: Infinity })).stdout;
}

/** What is committed, with nothing installed or built. */
export async function freshClone(name: string) {
  const folder = emptyFolder(name);
  await shell(`git init -q; git fetch -q '${packageRoot}' HEAD; git checkout -qb packaged FETCH_HEAD`, folder);
  return folder;
}

export function start([command, ...args]: string[], options: SpawnOptions) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (chunk) => (output += chunk));
  child.on('error', ({ message }) => (output += message));
  const ended = new Promise<{ code: number | null; output: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, output })),
  );
  const stop = () => {
    child.kill();
    return ended;
  };
  atEnd(stop);
  const printed = async (pattern: RegExp) => {
    await eventually(() => expect(child.exitCode !== null || pattern.test(output)).toBe(true), 300_000);
    expect(output).toMatch(pattern);
    return pattern.exec(output)!;
  };
  return { ended, stop, printed };
}

/** The page is served with no key, and so is each script and style sheet that it names. */
export async function expectDashboard(url: string) {
  const page = await fetch(url, { headers: { accept: 'text/html' } });
  expect([page.status, page.headers.get('content-type')]).toEqual([200, expect.stringContaining('text/html')]);
  const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(js|css))"/g)];
  expect(assets.map(([, , kind]) => kind)).toContain('js');
  for (const [, path, kind] of assets) {
    const asset = await fetch(new URL(path, page.url));
    await asset.arrayBuffer();
    const type = expect.stringContaining(kind === 'js' ? 'javascript' : 'css');
    expect([path, asset.status, asset.headers.get('content-type')]).toEqual([path, 200, type]);
  }
}
