import { setFlagsFromString } from 'node:v8';
import { processors } from '../../../workers';
import { Clock } from '../../runtime/clock';
import { joinEmbeddedPostgres } from '../../runtime/embedded-postgres';
import { Lifetime } from '../../runtime/lifetime';
import { createLog } from '../../runtime/log';
import { requireDatabase, requireRedis } from '../../runtime/reachable';
import { readSettings } from '../../runtime/settings';
import { openApp } from '../../services/app';
import { startWorkers } from '../../services/jobs/dispatcher';

export interface WorkOptions {
  readonly dataDir: string;
}

/** Runs the workers until told to stop. As a child of `serve`, it reports when it is ready and dies with its parent. */
export function work({ dataDir }: WorkOptions): Promise<void> {
  // Left to itself V8 lets the heap grow to four times what is live, which a large import turns into a gigabyte.
  setFlagsFromString('--heap-growing-percent=50');
  return Lifetime.run(async (lifetime) => {
    // Nothing is lost by leaving at once: a job that is cut short has changed nothing, and is queued again.
    process.on('disconnect', () => process.exit());
    if (process.send && !process.connected) process.exit();

    const { redisUrl, logLevel, ...settings } = readSettings();
    const databaseUrl = settings.databaseUrl ?? (await joinEmbeddedPostgres(dataDir));
    await requireDatabase(databaseUrl);
    if (redisUrl) await requireRedis(redisUrl);
    const log = createLog(logLevel);
    const app = await openApp({ databaseUrl, redisUrl, clock: new Clock(), followsStoreClock: true, log });
    lifetime.drainAtEnd(() => app.close());
    lifetime.signal.throwIfAborted();

    const workers = startWorkers(app, processors);
    lifetime.drainAtEnd(() => workers.stop());
    if (process.send) process.send('ready');
    else console.log('Headroom workers are ready');
  });
}
