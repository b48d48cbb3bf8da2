import { createPostgresBackend, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { Backends } from './backends';
import type { Log } from './log';

/** Each lane has its own queue and workers, so that a long job never holds up an urgent one. */
export const LANES = { urgent: { concurrency: 4 }, imports: { concurrency: 1 }, heavy: { concurrency: 1 } } as const;
export type Lane = keyof typeof LANES;

/** All that a queue holds of a job. The rest is in its row. */
export interface Ticket {
  readonly id: string;
  readonly attempt: number;
}

/** One lane's BullMQ queue and worker. */
export interface LaneQueue {
  /** Safe to repeat: a ticket that is already waiting is not added again. */
  add(name: string, ticket: Ticket): Promise<void>;
  /** Waits for running jobs, unless forced. */
  close(force: boolean): Promise<void>;
}

export function openLane(lane: Lane, backends: Backends, log: Log, run: (ticket: Ticket) => Promise<void>): LaneQueue {
  const report = (error: Error): void => log.warn({ err: error, lane }, 'the queue back end failed');
  const processor = ({ data }: { data: Ticket }): Promise<void> => run(data);
  const { queue, worker, disconnect } = backends.redisUrl
    ? onRedis(lane, backends.redisUrl, backends.namespace, processor, report)
    : onPostgres(lane, backends.databaseUrl, processor);
  queue.on('error', report);
  worker.on('error', report);
  return {
    async add(name, ticket) {
      await queue.add(name, ticket, {
        jobId: `${ticket.id}-${ticket.attempt}`,
        removeOnComplete: true,
        removeOnFail: true,
      });
    },
    async close(force) {
      await worker.close(force);
      await queue.close();
      disconnect();
    },
  };
}

type Processor = (job: { data: Ticket }) => Promise<void>;

interface Opened {
  readonly queue: Pick<Queue<Ticket>, 'add' | 'close'> & {
    on(event: 'error', listener: (error: Error) => void): unknown;
  };
  readonly worker: Pick<Worker, 'close'> & { on(event: 'error', listener: (error: Error) => void): unknown };
  readonly disconnect: () => void;
}

function onRedis(
  lane: Lane,
  url: string,
  prefix: string,
  processor: Processor,
  report: (error: Error) => void,
): Opened {
  const connection = new Redis(url, { maxRetriesPerRequest: null }).on('error', report);
  return {
    queue: new Queue<Ticket>(lane, { connection, prefix }),
    worker: new Worker<Ticket>(lane, processor, { connection, prefix, ...LANES[lane] }),
    disconnect: () => connection.disconnect(),
  };
}

function onPostgres(lane: Lane, connectionString: string, processor: Processor): Opened {
  const connection = { connectionString, migrate: true, max: 2 };
  return {
    queue: new Queue(lane, { connection }, createPostgresBackend),
    worker: new Worker(lane, processor, { connection, ...LANES[lane] }, createPostgresBackend),
    disconnect: () => undefined,
  };
}
