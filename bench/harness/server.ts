import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

/** A server in a Node process of its own, which says "ready at URL" when it is. */
export class Server {
  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  static async start(script: string, args: readonly string[] = [], env: NodeJS.ProcessEnv = {}): Promise<Server> {
    const child = spawn(process.execPath, [script, ...args], {
      env: { ...process.env, NODE_ENV: 'production', ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    for await (const line of createInterface(child.stdout)) {
      const url = /ready at (\S+)/.exec(line)?.[1];
      if (!url) continue;
      setImmediate(() => child.stdout.resume());
      return new Server(child, url);
    }
    throw new Error(`${script} ended before it was ready`);
  }

  /** Each process's peak resident memory during the work, added up, in MB. It is NaN on any system but Linux. */
  async peakMemoryOf(work: () => Promise<unknown>): Promise<number> {
    const pids = process.platform === 'linux' ? familyOf(String(this.child.pid)) : null;
    for (const pid of pids ?? []) writeFileSync(`/proc/${pid}/clear_refs`, RESET_PEAK);
    await work();
    return pids?.reduce((sum, pid) => sum + peakBytesOf(pid) / 1e6, 0) ?? NaN;
  }

  async stop(): Promise<void> {
    if (this.child.kill()) await once(this.child, 'exit');
  }
}

const RESET_PEAK = '5';

function familyOf(pid: string): string[] {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return [pid, ...children.flatMap(familyOf)];
}

function peakBytesOf(pid: string): number {
  return Number(/VmHWM:\s+(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}
