import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK, tryPort } from '../ports';
import { codeOf, SetupError } from '../setup-error';
import type { Programs } from './programs';

const DRAFT_PREFIX = 'postgres-draft-';
const PASSWORD_FILE = 'headroom-password';

export type PostgresSettings = Readonly<Record<string, string>>;

/** What `postmaster.pid` says. The server that wrote it may be long gone. */
export interface PidFile {
  readonly pid: number;
  readonly port: number;
  readonly ageMs: number;
}

/** PostgreSQL's files in one data folder, and the programs that work on them. */
export class Cluster {
  readonly folder: string;
  readonly logFile: string;
  private logSizeAtLaunch = 0;

  constructor(readonly dataFolder: string) {
    this.folder = join(dataFolder, 'postgres');
    this.logFile = join(dataFolder, 'postgres.log');
  }

  url(port: number, database: string): string {
    const password = this.read(PASSWORD_FILE)?.trim();
    if (!password) {
      throw new SetupError(
        `${this.folder} is not a Headroom store: it has no ${PASSWORD_FILE}. Restore that file, or choose another --data-dir.`,
      );
    }
    return `postgresql://postgres:${password}@${LOOPBACK}:${port}/${database}`;
  }

  pidFile(): PidFile | null {
    const written = fs.statSync(join(this.folder, 'postmaster.pid'), { throwIfNoEntry: false });
    const lines = this.read('postmaster.pid')?.split('\n');
    if (!written || !lines) return null;
    return { pid: Number(lines[0]), port: Number(lines[3]), ageMs: Math.abs(Date.now() - written.mtimeMs) };
  }

  removePidFile(): void {
    fs.rmSync(join(this.folder, 'postmaster.pid'), { force: true });
  }

  /** Made in a draft folder and then moved into place, so that a start cut short leaves no half-made store. */
  async createIfMissing({ initdb, user }: Programs, durable: boolean): Promise<void> {
    if (fs.existsSync(this.folder)) return;
    fs.mkdirSync(this.dataFolder, { recursive: true, mode: 0o700 });
    const draft = fs.mkdtempSync(join(this.dataFolder, DRAFT_PREFIX));
    const [folder, passwordFile] = [join(draft, 'postgres'), join(draft, PASSWORD_FILE)];
    try {
      fs.mkdirSync(folder, { mode: 0o700 });
      fs.writeFileSync(passwordFile, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600, flush: true });
      if (user) for (const path of [folder, passwordFile, draft]) fs.chownSync(path, user.uid, user.gid);
      const flags = ['--encoding=UTF8', '--locale=C', '--username=postgres', '--auth=scram-sha-256'];
      flags.push(`--pwfile=../${PASSWORD_FILE}`, ...(durable ? [] : ['--no-sync']));
      const [status] = (await once(this.run(initdb, flags, folder, user), 'exit')) as [number | null];
      if (status !== 0) throw this.failure('could not make its store');
      fs.renameSync(passwordFile, join(folder, PASSWORD_FILE));
      fs.renameSync(folder, this.folder);
    } catch (error) {
      // Unless another process made it meanwhile.
      if (!fs.existsSync(this.folder)) throw error;
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  removeDrafts(): void {
    for (const name of fs.readdirSync(this.dataFolder).filter((entry) => entry.startsWith(DRAFT_PREFIX)))
      fs.rmSync(join(this.dataFolder, name), { recursive: true, force: true, maxRetries: 5 });
  }

  /** It takes its last port if that is free, so that workers started apart find it again. */
  async launch({ postgres, user }: Programs, settings: PostgresSettings): Promise<ChildProcess> {
    const lastPort = Number(/--port=(\d+)/.exec(this.read('postmaster.opts') ?? '')?.[1] ?? 0);
    const port = await tryPort(lastPort).catch(() => tryPort(0));
    const all = { ...settings, port, listen_addresses: LOOPBACK, unix_socket_directories: '' };
    const flags = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
    this.logSizeAtLaunch = fs.statSync(this.logFile, { throwIfNoEntry: false })?.size ?? 0;
    const server = this.run(postgres, flags, this.folder, user && this.ownerOr(user));
    await once(server, 'spawn');
    server.unref();
    return server;
  }

  /** What has been logged since the last launch. */
  logOfLaunch(): string {
    return this.log().toString('utf8', this.logSizeAtLaunch);
  }

  failure(what: string): SetupError {
    const end = this.log().toString().trimEnd().split('\n').slice(-6).join('\n  ');
    return new SetupError(`The embedded PostgreSQL ${what}. The end of ${this.logFile}:\n  ${end}`);
  }

  /** Root runs a store as whoever owns it. One that root owns, as after a copy, is handed to the given user. */
  private ownerOr(user: NonNullable<Programs['user']>): Programs['user'] {
    const { uid, gid } = fs.statSync(this.folder);
    if (uid !== 0) return { uid, gid };
    for (const entry of [...fs.readdirSync(this.folder, { recursive: true, encoding: 'utf8' }), ''])
      fs.lchownSync(join(this.folder, entry), user.uid, user.gid);
    return user;
  }

  /**
   * The process enters its folder before it gives up root, and then reaches it as /proc/self/cwd, so the folders above
   * may stay closed to its user. It has its own process group, so that Ctrl-C does not stop it before the service.
   */
  private run(program: string, flags: string[], folder: string, user: Programs['user']): ChildProcess {
    const path = user && process.platform === 'linux' ? '/proc/self/cwd' : folder;
    const log = fs.openSync(this.logFile, 'a', 0o600);
    try {
      const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C', TZ: 'UTC' };
      const stdio = ['ignore' as const, log, log];
      return spawn(program, ['-D', path, ...flags], { ...user, cwd: folder, env, stdio, detached: true });
    } finally {
      fs.closeSync(log);
    }
  }

  private log(): Buffer {
    return fs.existsSync(this.logFile) ? fs.readFileSync(this.logFile) : Buffer.alloc(0);
  }

  private read(name: string): string | null {
    try {
      return fs.readFileSync(join(this.folder, name), 'utf8');
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return null;
      throw error;
    }
  }
}
