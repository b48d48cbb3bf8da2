import { createPostgresBackend, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { Client, type ClientConfig } from 'pg';
import type { Backends } from './backends';
import { LANES, type Lane } from './lanes';
import type { Log } from './log';

/** All that a queue holds of a job. The rest is in its row. */
export interface Ticket {
  readonly id: string;
  readonly attempt: number;
}

/** A job that waits for a worker. */
export interface WaitingJob extends Ticket {
  readonly kind: string;
}

/** A worker claims a job's row as soon as it has the ticket. One that has not by now has died, or lost the database. */
const ABANDONED_MS = 3000;
/** BullMQ's own pause after a lost connection is 15 s, which an urgent job would have to wait out. */
const WORKER_OPTIONS = { autorun: false, runRetryDelay: 1000 };

/** One lane's BullMQ queue and worker. */
export class LaneQueue {
  private opened: { queue: OpenQueue; worker: LaneWorker; ready: Promise<unknown> };
  private closed = false;

  constructor(
    private readonly lane: Lane,
    private readonly backends: Backends,
    private readonly log: Log,
    private readonly run: (ticket: Ticket) => Promise<void>,
  ) {
    this.opened = this.open();
  }

  /**
   * Call it regularly, with jobs or none. A ticket that is already waiting is not added again. One that was abandoned
   * gets a twin, since BullMQ takes up to a minute to give it back, and only one of the two can claim the row.
   */
  async handOver(jobs: readonly WaitingJob[]): Promise<void> {
    const queue = await this.readyQueue();
    if (jobs.length === 0) return;
    const taken = await queue.getActive();
    const abandoned = taken.filter(({ processedOn = Infinity }) => Date.now() - processedOn > ABANDONED_MS);
    for (const { kind, ...ticket } of jobs) {
      let jobId = `${ticket.id}-${ticket.attempt}`;
      while (abandoned.some(({ id }) => id === jobId)) jobId += '+';
      if (!this.closed) await queue.add(kind, ticket, { jobId, removeOnComplete: true, removeOnFail: true });
    }
  }

  /** Waits for running jobs, unless forced. */
  async close(force: boolean): Promise<void> {
    this.closed = true;
    await this.shut(force);
  }

  /** BullMQ never repeats a first connection that failed, so the lane is then opened afresh. */
  private async readyQueue(): Promise<OpenQueue['queue']> {
    const { queue, ready } = this.opened;
    try {
      await ready;
      return queue.queue;
    } catch (error) {
      await this.shut(true);
      if (!this.closed) this.opened = this.open();
      throw error;
    }
  }

  private open(): LaneQueue['opened'] {
    const queue = openQueue(this.lane, this.backends, this.log);
    const worker = queue.makeWorker(({ data }) => this.run(data));
    const ready = Promise.all([queue.queue.waitUntilReady(), worker.waitUntilReady()]);
    ready.then(() => worker.run()).catch(reporter(this.lane, this.log));
    return { queue, worker, ready };
  }

  private async shut(force: boolean): Promise<void> {
    const { queue, worker } = this.opened;
    await worker.close(force);
    await queue.close();
  }
}

type LaneWorker = Pick<Worker, 'run' | 'close' | 'waitUntilReady'>;
type Processor = (job: { data: Ticket }) => Promise<void>;
type Report = (error: Error) => void;

export interface OpenQueue {
  readonly queue: Pick<Queue<Ticket>, 'add' | 'getActive' | 'waitUntilReady'>;
  readonly makeWorker: (processor: Processor) => LaneWorker;
  readonly close: () => Promise<void>;
}

/** A lane's queue, on whichever back end is set. */
export function openQueue(lane: Lane, { redisUrl, namespace, databaseUrl }: Backends, log: Log): OpenQueue {
  const report = reporter(lane, log);
  return redisUrl ? onRedis(lane, redisUrl, namespace, report) : onPostgres(lane, databaseUrl, report);
}

function reporter(lane: Lane, log: Log): Report {
  return (error) => log.warn({ err: error, lane }, 'the queue back end failed');
}

function onRedis(lane: Lane, url: string, prefix: string, report: Report): OpenQueue {
  const connection = new Redis(url, { maxRetriesPerRequest: null }).on('error', report);
  const queue = new Queue<Ticket>(lane, { connection, prefix }).on('error', report);
  return {
    queue,
    makeWorker: (processor) =>
      new Worker<Ticket>(lane, processor, { connection, prefix, ...WORKER_OPTIONS, ...LANES[lane] }).on(
        'error',
        report,
      ),
    close: () => queue.close().finally(() => connection.disconnect()),
  };
}

/** BullMQ migrates on a connection that has no error listener, so losing it then would end the process. */
class GuardedClient extends Client {
  constructor(config?: ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}

function onPostgres(lane: Lane, connectionString: string, report: Report): OpenQueue {
  const connection = { connectionString, migrate: true, max: 2, Client: GuardedClient };
  const queue = new Queue(lane, { connection }, createPostgresBackend).on('error', report);
  return {
    queue,
    makeWorker: (processor) =>
      new Worker(lane, processor, { connection, ...WORKER_OPTIONS, ...LANES[lane] }, createPostgresBackend).on(
        'error',
        report,
      ),
    close: () => queue.close(),
  };
}
