import { startApi, type ApiServer } from '../../api/http/server';
import { startStandIn } from '../../api/http/stand-in';
import { formatInstant } from '../../domain/time';
import { Clock } from '../../runtime/clock';
import { LONG_LANES, URGENT_LANES } from '../../runtime/lanes';
import { whenAborted, type Lifetime } from '../../runtime/lifetime';
import type { Log } from '../../runtime/log';
import type { Settings } from '../../runtime/settings';
import { reasonOf } from '../../runtime/setup-error';
import { openApp } from '../../services/app';
import { ensureAdminKey } from '../../services/keys';
import { ServiceClient } from '../client/service-client';
import { runDemo } from '../demo/demo';
import { DEMO_START } from '../demo/firm';
import type { ServeOptions } from './serve';
import { watchForSupersession } from './supersession';
import { superviseWorkers } from './worker-process';

const STRONG_KEY_LENGTH = 16;

/** A start that has passed its checks, and has a store. */
interface Start {
  readonly lifetime: Lifetime;
  readonly log: Log;
  readonly options: ServeOptions;
  readonly settings: Settings & { readonly databaseUrl: string };
  readonly refusePort: (error: unknown) => never;
}

/** Starts the API and the workers, says so, and plays the demo if it was asked for. */
export async function runService({ lifetime, log, options, settings, refusePort }: Start): Promise<void> {
  const { databaseUrl, redisUrl, adminKey } = settings;
  const start = options.demo ? DEMO_START : options.clock;
  const clock = start ? Clock.startingAt(start) : new Clock();
  const app = await openApp({ databaseUrl, redisUrl, clock, log, api: settings.api });
  lifetime.drainAtEnd(() => app.close());
  const madeKey = await ensureAdminKey(app, adminKey);
  if (madeKey) console.log(`Admin key: ${madeKey}\nKeep it: it is shown only this once.`);
  if (adminKey && adminKey.length < STRONG_KEY_LENGTH)
    log.warn(`HEADROOM_ADMIN_KEY is easy to guess: give it ${STRONG_KEY_LENGTH} or more random characters`);
  lifetime.signal.throwIfAborted();

  const superseded = watchForSupersession(app.db, lifetime.signal);
  const laneGroups = options.workers ? [URGENT_LANES, LONG_LANES] : [];
  const workersReady = Promise.all(
    laneGroups.map((lanes) => superviseWorkers(lifetime, lanes, app.backends, superseded, log)),
  );
  workersReady.catch((error: unknown) => lifetime.signal.aborted || lifetime.fail(error));
  const api = await startApi(app, options).catch(refusePort);
  serveUntilSuperseded(lifetime, api, superseded, log);
  await workersReady;
  lifetime.signal.throwIfAborted();

  if (clock.isRehearsal) console.log(`This is a rehearsal: the clock reads ${formatInstant(clock.now())}.`);
  console.log(`Headroom is ready at ${api.url}`);
  console.log('The dashboard is at that address, the API at /graphql, and its explorer at /explorer.');
  void lifetime.ended.then(() => console.log('Stopping once the work in flight is done. Signal again to hurry.'));
  const key = adminKey ?? madeKey;
  if (options.demo && key) await Promise.race([runDemo(new ServiceClient(api.url, key), lifetime), lifetime.ended]);
}

/** The process then stays, since one that left would be started again and again with no word to its callers. */
function serveUntilSuperseded(lifetime: Lifetime, api: ApiServer, superseded: AbortSignal, log: Log): void {
  let serving = Promise.resolve(api);
  lifetime.drainAtEnd(async () => (await serving).stop());
  void whenAborted(superseded).then(() => {
    if (lifetime.signal.aborted) return;
    const reason = reasonOf(superseded.reason);
    log.fatal(reason);
    serving = api.stop().then(() => startStandIn(api.url, reason));
    serving.catch(() => lifetime.fail(superseded.reason));
  });
}
