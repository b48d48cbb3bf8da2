import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildIfStale } from '../../scripts/readiness';
import { MAIN, NODE_FLAGS } from '../support/cli';
import { ApiClient } from '../support/client';
import { eventually } from '../support/eventually';
import { ADMIN_KEY, atEnd } from '../support/service';

export { MAIN };

beforeAll(() => buildIfStale());

/** Only its owner may enter it, which as root shuts out the user that runs PostgreSQL. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-cli-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command, in a process group of its own, with none of this machine's settings. */
export function launch(args: string[], settings: Record<string, string> = {}, input = '') {
  const env = { PATH: process.env.PATH, ...settings };
  const child = spawn(process.execPath, [...NODE_FLAGS, MAIN, ...args], { env, detached: true });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  child.stdin.on('error', () => undefined).end(input);
  let closed = false;
  const ended = new Promise<number | null>((resolve) => child.on('close', resolve)).then((code) => {
    closed = true;
    return { code, ...output };
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  atEnd(stop);

  const printed = async (pattern: RegExp) => {
    await eventually(() => expect(closed || pattern.test(output.stdout)).toBe(true));
    const match = pattern.exec(output.stdout);
    if (!match) throw new Error(`It ended before printing ${pattern}:\n${output.stdout}${output.stderr}`);
    return match;
  };
  return { pid: child.pid!, output, ended, stop, printed };
}

export const headroom = (...args: Parameters<typeof launch>) => launch(...args).ended;

export async function serve(args: string[], settings: Record<string, string> = { HEADROOM_ADMIN_KEY: ADMIN_KEY }) {
  const service = launch(['serve', '--port', '0', ...args], settings);
  const [, url] = await service.printed(/^Headroom is ready at (\S+)$/m);
  const key = /^Admin key: (\S+)$/m.exec(service.output.stdout)?.[1] ?? ADMIN_KEY;
  return { ...service, api: new ApiClient(url, key) };
}

function livingProcesses() {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim();
  return rows
    .split('\n')
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), args }));
}

export const isRunning = (pid: number) => livingProcesses().some((living) => living.pid === pid);

/** Those whose command ends in this word. */
export const childrenOf = (pid: number, word: string) =>
  livingProcesses()
    .filter(({ parent, args }) => parent === pid && args.at(-1) === word)
    .map((child) => child.pid);

export const workersOf = (service: { pid: number }) => childrenOf(service.pid, 'worker');

export const pidFileIn = (dataDir: string) => join(dataDir, 'postgres', 'postmaster.pid');

export const postgresIn = (dataDir: string) => parseInt(readFileSync(pidFileIn(dataDir), 'utf8'));
