import { SYSTEM } from '../../domain/access';
import { groupBy } from '../../domain/maps';
import { collectIfLarge } from '../../runtime/heap';
import { ALL_LANES, type Lane } from '../../runtime/lanes';
import { LaneQueue, type WaitingJob } from '../../runtime/queues';
import { Signal } from '../../runtime/signal';
import { readOnceKeys, readUnfinishedJobs, recoverInterruptedJobs, type UnfinishedJob } from '../../store/jobs';
import type { App } from '../app';
import { enqueueIn, JOBS_TOPIC } from './jobs';
import { dueJobs, runJob, type Processor } from './processor';
import { clearOutJobs } from './retention';

const TICK_MS = 1000;
const CLEAR_OUT_MS = 3_600_000;
const MAX_HANDED_OVER = 100;
/** After such a job, a full collection of garbage adds little. */
const LONG_JOB_MS = 2000;

export interface Workers {
  /** Lets running jobs finish, unless forced. */
  stop(force?: boolean): Promise<void>;
}

/**
 * Runs BullMQ's workers, and keeps its queues in step with the job rows: it makes the jobs that are due, queues again
 * those whose worker died, and hands over whatever is waiting. All of that is safe to repeat, in any number of
 * processes, which is why an emptied Redis loses nothing.
 */
export function startWorkers(app: App, processors: readonly Processor[], only: readonly Lane[] = ALL_LANES): Workers {
  const queueOf = (lane: Lane): LaneQueue =>
    new LaneQueue(lane, app.backends, app.log, async (ticket) => {
      const start = performance.now();
      await runJob(app, processors, ticket);
      if (performance.now() - start > LONG_JOB_MS) collectIfLarge();
    });
  const lanes = new Map(only.map((lane) => [lane, queueOf(lane)]));
  const own = processors.filter(({ type }) => lanes.has(type.lane));
  const stopping = new AbortController();
  const announced = new Signal();
  const stopListening = app.wakeups.listen(JOBS_TOPIC, () => announced.wake());

  const warn = (what: string) => (error: unknown) => app.log.warn({ err: error }, `could not ${what}; will try again`);
  const repeat = async (signal: Signal, what: string, step: () => Promise<void>): Promise<void> => {
    while (!stopping.signal.aborted) {
      const { mark } = signal;
      await step().catch(warn(what));
      await signal.wait(mark, TICK_MS, stopping.signal);
    }
  };
  let clearOutAt = 0;
  const scheduling = repeat(new Signal(), 'schedule jobs', async () => {
    await recoverInterruptedJobs(app.db, app.clock.now());
    for (const processor of own) await enqueueDue(app, processor).catch(warn(`schedule ${processor.type.kind}`));
    if (Date.now() < clearOutAt) return;
    clearOutAt = Date.now() + CLEAR_OUT_MS;
    await clearOutJobs(app, own).catch(warn('clear out old jobs'));
  });
  // Not awaited on stopping: it may be waiting for a Redis that is down, and it holds nothing.
  void repeat(announced, 'hand jobs to the queue', async () => {
    const unfinished = await readUnfinishedJobs(app.db, MAX_HANDED_OVER);
    const laneOf = (kind: string): Lane => processors.find(({ type }) => type.kind === kind)?.type.lane ?? 'heavy';
    for (const [lane, queue] of lanes)
      await queue.handOver(
        nextUp(
          lane,
          unfinished.filter(({ kind }) => laneOf(kind) === lane),
        ),
      );
  });

  return {
    async stop(force = false) {
      stopping.abort();
      stopListening();
      await Promise.all([scheduling, ...[...lanes.values()].map((lane) => lane.close(force))]);
    },
  };
}

/**
 * The jobs of one line go one at a time and in order, however many workers there are. Imports are all one line, since
 * each file builds on those sent before it. Each urgent kind is a line, so that one that waits cannot fill the lane.
 */
const LINES: Record<Lane, (job: WaitingJob) => string> = {
  imports: () => 'all',
  urgent: ({ kind }) => kind,
  heavy: ({ id }) => id,
  history: ({ id }) => id,
};

function nextUp(lane: Lane, unfinished: readonly UnfinishedJob[]): WaitingJob[] {
  return [...groupBy<string, UnfinishedJob>(unfinished, LINES[lane]).values()]
    .flatMap((line) => (line.every(({ state }) => state === 'QUEUED') ? line.slice(0, 1) : []))
    .map(({ id, attempt, kind }) => ({ id, attempt, kind }));
}

async function enqueueDue(app: App, processor: Processor): Promise<void> {
  const { type } = processor;
  const due = await dueJobs(app, processor);
  if (due.length === 0) return;
  const made = await readOnceKeys(
    app.db,
    due.map(({ onceKey }) => onceKey),
  );
  for (const job of due)
    if (!made.has(job.onceKey)) await app.db.transaction((tx) => enqueueIn(app, tx, SYSTEM, type, job));
}
