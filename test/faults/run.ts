import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkGuarantees } from './checks';
import { Deployment, type Backend } from './deployment';
import { FAULTS, type Scene } from './faults';
import { noticesIn, setUpFirm, STAGES, STANDING_HSCEI, STANDING_OF_CLEARER } from './firm';
import { CREATE_GATES } from './gates';
import { Load } from './load';
import { Random } from './random';
import { Referee } from './referee';
import { SABOTAGES, type Sabotage } from './sabotage';
import { Subscriber } from './subscriber';

export interface Plan {
  readonly seed: number;
  readonly backend: Backend;
  readonly faults?: number;
  readonly sabotage?: string;
}

type Say = (text: string) => void;

const FINDINGS_SHOWN = 3;

/** One deployment, from its start to its verdict. With a sabotage, it passes only if that guarantee is found broken. */
export async function runTrial(plan: Plan, interrupted: AbortSignal) {
  const start = performance.now();
  const say: Say = (text) => {
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(`${(plan.sabotage ?? plan.backend).padEnd(22)} ${seconds.padStart(6)} s  ${text}`);
  };
  const sabotage = SABOTAGES[plan.sabotage];
  const folder = mkdtempSync(join(tmpdir(), 'headroom-faults-'));
  const [referee, random] = [new Referee(interrupted), new Random(`${plan.seed} ${plan.backend}`)];
  const settings = sabotage?.preload ? { NODE_OPTIONS: `--require ${JSON.stringify(sabotage.preload)}` } : {};
  const deployment = new Deployment(plan.backend, folder, referee, settings);
  const scene = { deployment, referee, load: new Load(deployment, referee, random), random: random.stream('faults') };
  const faults = sabotage?.faults ?? dealFaults(plan, random.stream('order'));

  say(`seed ${plan.seed}, ${faults.length} faults, queues on ${plan.backend}`);
  await play(scene, faults, sabotage, say).catch((error) => referee.abandon(error));
  referee.end();
  await deployment.stop();

  const broken = new Set(referee.findings.map(({ guarantee }) => guarantee));
  const passed = !interrupted.aborted && (sabotage ? broken.has(sabotage.breaks) : broken.size === 0);
  say([...referee.counts].map(([what, count]) => `${count} ${what}`).join(', '));
  for (const guarantee of broken) {
    const messages = referee.findings.filter((each) => each.guarantee === guarantee).map(({ message }) => message);
    for (const message of [...new Set(messages)].slice(0, FINDINGS_SHOWN)) say(`broken, ${guarantee}: ${message}`);
  }
  if (passed) say(sabotage ? 'PASSED: the sabotage was found' : 'PASSED: every guarantee held');
  else say(`FAILED${sabotage ? ' to find the sabotage' : ''}. The logs are in ${folder}`);
  rmSync(passed ? folder : join(folder, 'postgres'), { recursive: true, force: true });
  return passed;
}

/** Every kind comes once before any comes again. With no count, the back ends share one round between them. */
function dealFaults({ seed, backend, faults }: Plan, random: Random) {
  const needsRedis = (kind: string) => kind.endsWith('redis');
  if (faults === undefined) {
    const round = new Random(String(seed)).shuffled(Object.keys(FAULTS));
    const onPostgres = round.filter((kind) => !needsRedis(kind)).slice(0, Math.floor(round.length / 2));
    return backend === 'postgres' ? onPostgres : round.filter((kind) => !onPostgres.includes(kind));
  }
  const kinds = Object.keys(FAULTS).filter((kind) => backend === 'redis' || !needsRedis(kind));
  const dealt: string[] = [];
  while (dealt.length < faults) dealt.push(...random.shuffled(kinds));
  return dealt.slice(0, faults);
}

async function play(scene: Scene, faults: readonly string[], sabotage: Sabotage | undefined, say: Say) {
  const { deployment, referee, load, random } = scene;
  const stages = STAGES.slice(0, sabotage?.stages);
  await prepare(scene, sabotage);
  const subscribers = [deployment.apis, deployment.apis.toReversed()].map(
    (apis, index) => new Subscriber(`subscriber ${index + 1}`, apis, referee),
  );
  for (const subscriber of subscribers) subscriber.follow().catch((error) => referee.abandon(error));
  load.start();

  for (const [index, { at, notices }] of stages.entries()) {
    if (index > 0) {
      say(`the clock moves to ${at}`);
      await deployment.moveClock(at);
    }
    const share = (stage: number) => Math.round((faults.length * stage) / stages.length);
    for (const kind of faults.slice(share(index), share(index + 1))) {
      await referee.sleep(random.between(0, 600));
      say(kind);
      await FAULTS[kind](scene);
    }
    // A reminder is rightly left out once its deadline has passed, so the clock waits for it.
    await referee.until('deadlines', `the notices of ${at}`, () => {
      const raised = noticesIn(subscribers[0].events);
      return notices.every((notice) => raised.includes(notice));
    });
  }

  say('the load stops');
  await load.stop();
  const unfinished = () => deployment.insist((client) => client.list('jobs', 'id', 'state: [QUEUED, RUNNING]'));
  await referee.until('jobs', 'the jobs to end', async () => (await unfinished()).length === 0);
  const notices = stages.flatMap((stage) => stage.notices);
  await checkGuarantees({ client: deployment.apis[0].client, referee, load, subscribers, notices });
}

async function prepare({ deployment, load }: Scene, sabotage: Sabotage | undefined) {
  await deployment.start(STAGES[0].at);
  await setUpFirm(deployment.apis[0].client);
  const standing = [...STANDING_HSCEI, STANDING_OF_CLEARER];
  await load.record(standing.map(({ account, series, quantity }) => load.newFill(account, series, quantity)));
  for (const statement of [CREATE_GATES, ...(sabotage?.statements ?? [])]) await deployment.postgres.query(statement);
}
