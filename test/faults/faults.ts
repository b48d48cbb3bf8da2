import type { Deployment } from './deployment';
import { HSTECH } from './firm';
import { HELD, withGateShut } from './gates';
import type { Load } from './load';
import type { Random } from './random';
import type { Referee } from './referee';
import type { Shutdown } from './servers';

export interface Scene {
  readonly deployment: Deployment;
  readonly load: Load;
  readonly referee: Referee;
  readonly random: Random;
}

/** Does its harm, checks what must hold meanwhile, and brings back whatever it stopped. */
type Fault = (scene: Scene) => Promise<unknown>;

/** Well short of the 20 s that a connection may take, and long enough for a busy machine. */
const FAIL_FAST_MS = 10_000;
/** How long a fault leaves the service to take a wrong turn. */
const DWELL_MS = 500;

/** Fills that come to nothing, and raise events wherever the exposure starts. */
const swing = (load: Load, series: string, prefix?: string) =>
  [200_000, -400_000, 200_000].map((quantity) => load.newFill('NET0', series, quantity, prefix));

async function killApi({ deployment, random }: Scene) {
  const api = random.pick(deployment.apis);
  await api.kill();
  await api.start();
}

/** The commit goes through, and its answer is lost. */
async function killApiAtCommit({ deployment, load, referee, random }: Scene) {
  const [api, fills] = [random.pick(deployment.apis), swing(load, HSTECH.series, HELD)];
  await withGateShut(deployment.postgres, referee, 'atFillCommit', async (gate) => {
    const answered = load.tryToRecord(api.client, fills);
    await gate.reached();
    await api.kill();
    referee.expect('fills', 'Whether fills were acknowledged before their commit', await answered, false);
  });
  await Promise.all([load.record(fills), api.start()]);
}

async function drainApi({ deployment, load, referee, random }: Scene) {
  const api = random.pick(deployment.apis);
  await withGateShut(deployment.postgres, referee, 'atFillCommit', async (gate) => {
    const answered = load.tryToRecord(api.client, swing(load, HSTECH.series, HELD));
    await gate.reached();
    await api.terminate(() => referee.sleep(DWELL_MS).then(gate.open));
    referee.expect('availability', `Whether ${api.name} answered the call in flight at SIGTERM`, await answered, true);
  });
  await api.start();
}

/** The job has done all its writing, and has not committed. */
async function killWorkerInJob({ deployment, referee }: Scene) {
  const worker = await withGateShut(deployment.postgres, referee, 'atImportEnd', async (gate) => {
    const name = await gate.reached();
    const busy = deployment.workers.find((each) => each.name === name);
    await busy.kill();
    return busy;
  });
  await worker.start();
}

async function drainWorker({ deployment, referee }: Scene) {
  const { postgres, workers } = deployment;
  const worker = await withGateShut(postgres, referee, 'atImportEnd', async (gate) => {
    const name = await gate.reached();
    const busy = workers.find((each) => each.name === name);
    const { rows } = await postgres.query("select id, attempt from jobs where kind = 'IMPORT' and state = 'RUNNING'");
    await busy.terminate(() => referee.sleep(DWELL_MS).then(gate.open));
    const jobs = await deployment.insist((client) => client.list('jobs', 'id attempt', 'state: [SUCCEEDED]'));
    const finished = rows.some((row) => jobs.some(({ id, attempt }) => id === row.id && attempt === row.attempt));
    referee.expect('availability', `Whether ${name} finished the job in hand at SIGTERM`, finished, true);
    return busy;
  });
  await worker.start();
}

const readiness = ({ apis }: Deployment) =>
  Promise.all(apis.map(async ({ client }) => (await client.fetch('/health/ready')).status));

/** The first answers after an outage may still fail, on connections that it broke. */
async function recovery({ deployment, referee }: Scene) {
  const areReady = async () => (await readiness(deployment)).every((status) => status === 200);
  await referee.until('availability', 'both APIs to be ready', areReady);
}

const restartPostgres = (mode: Shutdown) => async (scene: Scene) => {
  const { deployment, load, referee, random } = scene;
  await deployment.postgres.stop(mode);
  referee.expect('availability', 'Readiness with the database down', await readiness(deployment), [503, 503]);
  for (const { name, client } of deployment.apis) {
    const refusal = client.record(load.newFill('NET0', HSTECH.series, 1)).catch(({ message }) => message);
    const answer = await Promise.race([refusal, referee.sleep(FAIL_FAST_MS).then(() => 'no answer')]);
    if (!String(answer).includes('"UNAVAILABLE"'))
      referee.broken('availability', `With the database down, a write to ${name} got ${JSON.stringify(answer)}`);
  }
  await referee.sleep(random.between(0, 2000));
  await deployment.postgres.start();
  await recovery(scene);
};

async function cutConnections(scene: Scene) {
  await scene.deployment.postgres.query(
    "select pg_terminate_backend(pid, 10000) from pg_stat_activity where application_name ~ '^(api|worker)-'",
  );
  await recovery(scene);
}

/** A process must be able to stop with nothing to talk to. */
async function stopInOutage(scene: Scene) {
  const { postgres, redis, apis, workers } = scene.deployment;
  const stopped = [scene.random.pick(apis), scene.random.pick(workers)];
  await Promise.all([postgres.stop('immediate'), redis?.stop()]);
  await Promise.all(stopped.map((each) => each.terminate()));
  await Promise.all([postgres.start(), redis?.start()]);
  await Promise.all(stopped.map((each) => each.start()));
  await recovery(scene);
}

async function restartRedis({ deployment, load, referee, random }: Scene) {
  await deployment.redis.stop();
  referee.expect('availability', 'Readiness with Redis down', await readiness(deployment), [200, 200]);
  await load.record(swing(load, HSTECH.series));
  await referee.sleep(random.between(0, 2000));
  await deployment.redis.start();
}

/**
 * Holds one transaction while a later one, in another family and through the other API, runs on. Held once its fills
 * have their numbers, it is overtaken. Held once its events have theirs, it must not be, or a subscriber would skip
 * them. The load rests meanwhile, since its calls would share these commits and their locks.
 */
async function commitLate({ deployment, load, referee }: Scene) {
  const [first, second] = deployment.apis;
  const record = async ({ client }, fills) => (await load.tryToRecord(client, fills)) || load.record(fills);
  const isOvertaken = (at: 'afterFillWritten' | 'atFillCommit') =>
    withGateShut(deployment.postgres, referee, at, async (gate) => {
      const earlier = record(first, swing(load, HSTECH.series, HELD));
      const overtake = async () => {
        await gate.reached();
        const later = record(second, swing(load, 'HSIH6'));
        const overtook = await Promise.race([later, referee.sleep(2 * DWELL_MS)]);
        await referee.sleep(DWELL_MS);
        await gate.open();
        await later;
        return overtook;
      };
      return (await Promise.all([earlier, overtake()]))[1];
    });
  await load.stop();
  // A job that wants the book alone can come between the two, and then the later one has to wait.
  await referee.until('availability', 'a later transaction to commit first', () => isOvertaken('afterFillWritten'));
  await isOvertaken('atFillCommit');
  load.start();
}

export const FAULTS: Record<string, Fault> = {
  'kill-api': killApi,
  'kill-api-at-commit': killApiAtCommit,
  'drain-api': drainApi,
  'kill-worker-in-job': killWorkerInJob,
  'kill-urgent-worker': ({ deployment, random }) => random.pick(deployment.workers).killChild(),
  'drain-worker': drainWorker,
  'restart-postgres': restartPostgres('fast'),
  'crash-postgres': restartPostgres('immediate'),
  'cut-connections': cutConnections,
  'stop-in-outage': stopInOutage,
  'commit-late': commitLate,
  'restart-redis': restartRedis,
  'flush-redis': ({ deployment }) => deployment.redis.call('flushall'),
};
