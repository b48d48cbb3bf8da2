import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Backends } from '../../runtime/backends';
import type { Lane } from '../../runtime/lanes';
import { whenAborted, type Lifetime } from '../../runtime/lifetime';
import type { Log } from '../../runtime/log';
import { SetupError } from '../../runtime/setup-error';

const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 15_000;

/**
 * Keeps `headroom worker` running in a child process, where no job of its lanes can hold up this event loop. Settles
 * when the first one is ready. A child leaves by itself once its store is superseded, and is then not replaced.
 */
export function superviseWorkers(
  lifetime: Lifetime,
  lanes: readonly Lane[],
  { databaseUrl, redisUrl }: Backends,
  superseded: AbortSignal,
  log: Log,
): Promise<void> {
  const env = {
    ...process.env,
    DATABASE_URL: databaseUrl,
    REDIS_URL: redisUrl ?? '',
    HEADROOM_ADMIN_KEY: '',
    HEADROOM_LANES: lanes.join(),
  };
  const done = AbortSignal.any([lifetime.signal, superseded]);
  let child: ChildProcess | undefined;

  return new Promise((ready, failed) => {
    const supervise = async (): Promise<void> => {
      for (let delayMs = FIRST_DELAY_MS; !done.aborted; delayMs = Math.min(2 * delayMs, MAX_DELAY_MS)) {
        // In its own process group, so that Ctrl-C reaches it only through this process.
        const started = (child = fork(join(__dirname, '..', 'main.js'), ['worker'], { env, detached: true }));
        started.once('message', () => {
          log.debug({ workerPid: started.pid, lanes }, 'the workers are running');
          delayMs = FIRST_DELAY_MS;
          ready();
        });
        const cause = await new Promise<string>((resolve) => {
          started.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
          started.on('error', ({ message }) => resolve(message));
        });
        failed(new SetupError(`The workers did not start (${cause}).`));
        if (done.aborted) return;
        log.error({ cause, delayMs, lanes }, 'the worker process ended; starting another');
        await Promise.race([setTimeout(delayMs), whenAborted(done)]);
      }
    };
    const supervising = supervise();
    lifetime.atEnd(() => supervising);
    void lifetime.ended.then(() => child?.kill('SIGTERM'));
    void lifetime.hurried.then(() => child?.kill('SIGKILL'));
  });
}
