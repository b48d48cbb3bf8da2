import { startEmbeddedPostgres, startThrowawayPostgres } from '../../runtime/embedded-postgres';
import type { Lifetime } from '../../runtime/lifetime';
import { tryPort } from '../../runtime/ports';
import { requireDatabase, requireRedis } from '../../runtime/reachable';
import { readSettings } from '../../runtime/settings';
import { codeOf, reasonOf, SetupError } from '../../runtime/setup-error';
import { runProcess } from './process';

export interface ServeOptions {
  readonly dataDir: string;
  readonly host: string;
  readonly port: number;
  readonly clock?: Date;
  readonly demo?: boolean;
  readonly workers: boolean;
}

/** Runs the service until told to stop. It then drains the API and the workers, and stops PostgreSQL last. */
export function serve(options: ServeOptions): Promise<void> {
  const ignored = options.demo && { DATABASE_URL: '', REDIS_URL: '' };
  const settings = readSettings({ ...process.env, ...ignored });
  return runProcess(settings, async (lifetime, log) => {
    const refusePort = (error: unknown): never => {
      throw portRefusal(error, options);
    };
    // Before the store is touched, since opening it sets its clock.
    await tryPort(options.port, options.host).catch(refusePort);
    if (settings.redisUrl) await requireRedis(settings.redisUrl);
    if (settings.databaseUrl) await requireDatabase(settings.databaseUrl);
    const databaseUrl = settings.databaseUrl ?? (await startOwnStore(lifetime, options));
    lifetime.signal.throwIfAborted();

    // Loading the service takes seconds, which a start that cannot work need not wait for.
    const { runService } = await import('./serving.js');
    await runService({ lifetime, log, options, settings: { ...settings, databaseUrl }, refusePort });
  });
}

async function startOwnStore(lifetime: Lifetime, { demo, dataDir }: ServeOptions): Promise<string> {
  const postgres = await (demo ? startThrowawayPostgres() : startEmbeddedPostgres(dataDir));
  lifetime.atEnd(() => postgres.stop());
  void postgres.lost.then((error) => lifetime.fail(error));
  return postgres.url;
}

function portRefusal(error: unknown, { host, port }: ServeOptions): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new SetupError(`Port ${port} is already in use on ${host}. Stop what holds it, or choose another --port.`);
    case 'EACCES':
      return new SetupError(`This user may not listen on port ${port}. Choose a --port above 1023.`);
    default:
      return new SetupError(`Cannot listen on ${host}: ${reasonOf(error)}. Give --host an address of this machine.`);
  }
}
