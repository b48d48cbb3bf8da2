import { createPostgresBackend, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { Backends } from './backends';
import { LANES, type Lane } from './lanes';
import type { Log } from './log';

export type { Lane };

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
  const { queue, startWorker, close } = openQueue(lane, backends, log);
  const worker = startWorker(({ data }) => run(data));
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
      await close();
    },
  };
}

type Processor = (job: { data: Ticket }) => Promise<void>;
type Report = (error: Error) => void;

export interface OpenQueue {
  readonly queue: Pick<Queue<Ticket>, 'add'>;
  readonly startWorker: (processor: Processor) => Pick<Worker, 'close'>;
  readonly close: () => Promise<void>;
}

/** A lane's queue, on whichever back end is set. */
export function openQueue(lane: Lane, { redisUrl, namespace, databaseUrl }: Backends, log: Log): OpenQueue {
  const report: Report = (error) => log.warn({ err: error, lane }, 'the queue back end failed');
  return redisUrl ? onRedis(lane, redisUrl, namespace, report) : onPostgres(lane, databaseUrl, report);
}

function onRedis(lane: Lane, url: string, prefix: string, report: Report): OpenQueue {
  const connection = new Redis(url, { maxRetriesPerRequest: null }).on('error', report);
  const queue = new Queue<Ticket>(lane, { connection, prefix }).on('error', report);
  return {
    queue,
    startWorker: (processor) =>
      new Worker<Ticket>(lane, processor, { connection, prefix, ...LANES[lane] }).on('error', report),
    close: () => queue.close().finally(() => connection.disconnect()),
  };
}

function onPostgres(lane: Lane, connectionString: string, report: Report): OpenQueue {
  const connection = { connectionString, migrate: true, max: 2 };
  const queue = new Queue(lane, { connection }, createPostgresBackend).on('error', report);
  return {
    queue,
    startWorker: (processor) =>
      new Worker(lane, processor, { connection, ...LANES[lane] }, createPostgresBackend).on('error', report),
    close: () => queue.close(),
  };
}
