import { Command } from 'commander';
import { InputError } from '../../domain/errors';
import { parseInstant } from '../../domain/time';

interface ServeOptions {
  readonly host: string;
  readonly port: string;
  readonly clock?: string;
  readonly workers: boolean;
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the API and the workers')
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--port <port>', 'the port to listen on', '4000')
    .option('--clock <instant>', "start the service's clock at another instant, for rehearsal")
    .option('--no-workers', 'run the API alone')
    .action(serve);
}

async function serve(options: ServeOptions): Promise<void> {
  const { DATABASE_URL: databaseUrl, REDIS_URL: redisUrl, HEADROOM_ADMIN_KEY: adminKey } = process.env;
  if (!databaseUrl) throw new InputError('Set DATABASE_URL.');
  // Loaded here, so that `check` starts without the server's packages.
  const { Clock } = await import('../../runtime/clock.js');
  const { createLog } = await import('../../runtime/log.js');
  const { openApp } = await import('../../services/app.js');
  const { ensureAdminKey } = await import('../../services/keys.js');
  const { startApi } = await import('../../api/http/server.js');
  const { startWorkers } = await import('../../services/jobs/dispatcher.js');
  const { processors } = await import('../../../workers/index.js');
  const clock = options.clock ? Clock.startingAt(parseInstant(options.clock)) : new Clock();
  const app = await openApp({ databaseUrl, redisUrl, clock, log: createLog('info') });
  const secret = await ensureAdminKey(app, adminKey);
  if (secret) console.log(`Admin key: ${secret}`);
  const api = await startApi(app, { host: options.host, port: Number(options.port) });
  if (options.workers) startWorkers(app, processors);
  console.log(`Headroom is ready at ${api.url}`);
}
