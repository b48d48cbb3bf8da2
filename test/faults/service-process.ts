import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN } from '../support/cli';
import { ApiClient } from '../support/client';
import { PATIENCE_MS, type Referee } from './referee';
import { isRunning, stopChild } from './servers';

export const ADMIN_KEY = 'made-up-admin-key-for-faults';

const READY = /^Headroom (?:is ready at (\S+)|workers are ready)$/m;
const CHILD_READY = /the workers are running/;
const CHILD_ENDED = /"cause":"([^"]*)".*the worker process ended/;

class BoundedClient extends ApiClient {
  override fetch(path: string, init: RequestInit = {}) {
    return super.fetch(path, { ...init, signal: AbortSignal.timeout(PATIENCE_MS) });
  }
}

/** One place in the deployment, filled by one `headroom serve` or `headroom worker` after another. */
export class ServiceProcess {
  /** Set while an API is running. */
  client: ApiClient | undefined;
  private child: ChildProcess | undefined;
  private childStarts = 0;

  constructor(
    readonly name: string,
    private readonly launch: () => { args: string[]; env: NodeJS.ProcessEnv },
    private readonly folder: string,
    private readonly referee: Referee,
  ) {}

  async start() {
    const { name, referee } = this;
    referee.over.throwIfAborted();
    const { args, env } = this.launch();
    // In its own process group, so that Ctrl-C is not taken for a crash.
    const child = spawn(process.execPath, [MAIN, ...args], { env, cwd: this.folder, detached: true });
    this.child = child;
    let ready: RegExpExecArray | null = null;
    for (const output of [child.stdout, child.stderr]) {
      output.setEncoding('utf8').on('data', (text: string) => {
        appendFileSync(join(this.folder, `${name}.log`), text);
        ready ??= READY.exec(text);
        if (CHILD_READY.test(text)) this.childStarts += 1;
        const cause = CHILD_ENDED.exec(text)?.[1];
        if (cause && cause !== 'SIGKILL') referee.broken('availability', `The child of ${name} crashed (${cause})`);
      });
    }
    child.once('exit', (code, signal) => {
      this.client = undefined;
      if (!child.killed) referee.abandon(new Error(`${name} crashed (${signal ?? `exit code ${code}`})`));
    });
    const [, url] = await referee.until('availability', `${name} to start`, () => ready);
    if (url) this.client = new BoundedClient(url, ADMIN_KEY);
  }

  kill() {
    return stopChild(this.child, 'SIGKILL');
  }

  /** Kills the child in which a worker runs the urgent lane, and waits for the next to be ready. */
  async killChild() {
    const pid = await this.referee.until('availability', `a child of ${this.name}`, () => this.childPid());
    const { childStarts } = this;
    process.kill(pid, 'SIGKILL');
    await this.referee.until('availability', `a new child of ${this.name}`, () => this.childStarts > childStarts);
  }

  /** Sends SIGTERM, and expects a clean exit once `meanwhile` is done. */
  async terminate(meanwhile?: () => Promise<unknown>) {
    const { child, name, referee } = this;
    child.kill('SIGTERM');
    await meanwhile?.();
    await referee.until('availability', `${name} to stop`, () => !isRunning(child));
    referee.expect('availability', `The exit of ${name} after SIGTERM`, child.signalCode ?? child.exitCode, 0);
  }

  private childPid() {
    return execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
      .split('\n')
      .map((row) => row.trim().split(/\s+/).map(Number))
      .find(([, parent]) => parent === this.child.pid)?.[0];
  }
}
