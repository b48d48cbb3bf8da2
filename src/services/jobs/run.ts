import type { Actor } from '../../domain/access';
import { InputError } from '../../domain/errors';
import type { Ticket } from '../../runtime/queues';
import type { Transaction } from '../../store/database';
import { endJob, saveProgress, type ClaimedJob } from '../../store/jobs';
import type { App } from '../app';
import type { Desk } from '../book/desk';

/** Reports how far along some work is, from 0 to 1. It throws if the job has been cancelled. */
export type Progress = (done: number) => Promise<void>;

/** The progress of a step that takes up the part of the whole from `from` to `to`. */
export function partOf(progress: Progress | undefined, from: number, to: number): Progress | undefined {
  return progress && ((done) => progress(from + done * (to - from)));
}

/** A refusal that has more to tell than its message, such as a file's bad rows. */
export class JobFailure extends InputError {
  constructor(
    message: string,
    readonly result: object,
  ) {
    super(message);
  }
}

/** The job was cancelled, or given to another run. */
export class JobWithdrawn extends Error {}

const PROGRESS_EVERY_MS = 200;

/** One attempt at one job. */
export class JobRun<Parameters = unknown> {
  readonly id: string;
  readonly attempt: number;
  readonly actor: Actor;
  readonly dryRun: boolean;
  readonly createdAt: Date;
  private reportedAt = 0;

  constructor(
    private readonly app: App,
    private readonly ticket: Ticket,
    { actor, dryRun, createdAt }: ClaimedJob,
    readonly parameters: Parameters,
  ) {
    this.id = ticket.id;
    this.attempt = ticket.attempt;
    this.actor = actor;
    this.dryRun = dryRun;
    this.createdAt = createdAt;
  }

  readonly progress: Progress = async (done) => {
    if (Date.now() - this.reportedAt < PROGRESS_EVERY_MS) return;
    this.reportedAt = Date.now();
    if (!(await saveProgress(this.app.db, this.ticket, done))) throw new JobWithdrawn();
  };

  /**
   * Call it last in the transaction that holds the job's effects. They then commit together with its success, so a
   * job applies whole, and once, however often it is run. A dry run is rolled back here.
   */
  async finish<Result extends object>(tx: Transaction, result: Result): Promise<Result> {
    if (this.dryRun) tx.discard();
    else if (!(await endJob(tx, this.ticket, this.app.clock.now(), result, null))) throw new JobWithdrawn();
    return result;
  }

  /**
   * Does the job's work with the book to itself. The result gains the number of events that it raised.
   *
   * No order can be checked between an expiry or a new day and the commit that takes the book through it. So such a
   * turn never shares this transaction, and work that is still under way at one is abandoned, for the job to start again.
   */
  async change(work: (desk: Desk) => Promise<object>): Promise<object> {
    const { book, clock } = this.app;
    const { validUntil } = (await book.current()).regime;
    return book.change(this.actor, async (desk) => {
      desk.tx.abandonIf(() => clock.now() >= validUntil);
      const earlier = desk.events.length;
      const result = await work(desk);
      return this.finish(desk.tx, { ...result, events: desk.events.length - earlier });
    });
  }
}
