import { processors } from '../../../workers';
import { Clock } from '../../runtime/clock';
import { joinEmbeddedPostgres } from '../../runtime/embedded-postgres';
import { limitHeapGrowth } from '../../runtime/heap';
import { LONG_LANES, URGENT_LANES } from '../../runtime/lanes';
import { whenAborted } from '../../runtime/lifetime';
import { requireDatabase, requireRedis } from '../../runtime/reachable';
import { readSettings } from '../../runtime/settings';
import { openApp } from '../../services/app';
import { startWorkers } from '../../services/jobs/dispatcher';
import { runProcess } from './process';
import { watchForSupersession } from './supersession';
import { superviseWorkers } from './worker-process';

export interface WorkOptions {
  readonly dataDir: string;
}

/** Runs the workers until told to stop. As a child of `serve`, it reports when it is ready and dies with its parent. */
export function work({ dataDir }: WorkOptions): Promise<void> {
  limitHeapGrowth();
  const settings = readSettings();
  const { redisUrl, lanes } = settings;
  return runProcess(settings, async (lifetime, log) => {
    // Nothing is lost by leaving at once: a job that is cut short has changed nothing, and is queued again.
    process.on('disconnect', () => process.exit());
    if (process.send && !process.connected) process.exit();

    const databaseUrl = settings.databaseUrl ?? (await joinEmbeddedPostgres(dataDir));
    await requireDatabase(databaseUrl);
    if (redisUrl) await requireRedis(redisUrl);
    const app = await openApp({ databaseUrl, redisUrl, clock: new Clock(), followsStoreClock: true, log });
    lifetime.drainAtEnd(() => app.close());
    lifetime.signal.throwIfAborted();

    const superseded = watchForSupersession(app.db, lifetime.signal);
    void whenAborted(superseded).then(() => {
      lifetime.fail(superseded.reason);
      lifetime.hurry();
    });

    const runsAll = lanes.length === 0;
    const workers = startWorkers(app, processors, runsAll ? LONG_LANES : lanes);
    lifetime.drainAtEnd(() => workers.stop());
    if (runsAll) await superviseWorkers(lifetime, URGENT_LANES, app.backends, superseded, log);
    if (process.send) process.send('ready');
    else console.log('Headroom workers are ready');
  });
}
