import { InputError } from '../../domain/errors';
import type { Ticket } from '../../runtime/queues';
import { Abandoned } from '../../store/database';
import { claimJob, endJob, whileHoldingJob } from '../../store/jobs';
import type { App } from '../app';
import { requireUnrevoked } from '../keys';
import { JOBS_TOPIC, parseParameters } from './jobs';
import { JobFailure, JobRun, JobWithdrawn } from './run';
import type { JobType } from './types';

/** A job that the schedule calls for. It is made once for each key. */
export interface DueJob {
  readonly onceKey: string;
  readonly parameters?: object;
}

export interface Processor<Parameters = unknown> {
  readonly type: JobType<Parameters>;
  run(app: App, job: JobRun<Parameters>): Promise<object>;
  /** Asked about once a second: the jobs that should exist by now, those missed while down included. */
  due?(app: App): Promise<readonly DueJob[]>;
}

/** What a processor's schedule calls for now, with the once-keys as they are stored. */
export async function dueJobs(app: App, processor: Processor): Promise<DueJob[]> {
  const due = (await processor.due?.(app)) ?? [];
  return due.map((job) => ({ ...job, onceKey: `${processor.type.kind} ${job.onceKey}` }));
}

/** A refusal fails the job. Any other fault leaves it RUNNING with no one holding it, so it is queued again. */
export function runJob(app: App, processors: readonly Processor[], ticket: Ticket): Promise<void> {
  const { db, clock, log } = app;
  return whileHoldingJob(db, ticket.id, async () => {
    const job = await claimJob(db, ticket, clock.now());
    if (!job) return;
    try {
      await requireUnrevoked(app, job.actor);
      const processor = processors.find(({ type }) => type.kind === job.kind);
      if (!processor) throw new InputError(`This release has no job ${job.kind}.`);
      const run = new JobRun(app, ticket, job, parseParameters(processor.type, job.parameters));
      const result = await runToEnd(app, processor, run);
      await endJob(db, ticket, clock.now(), result, null);
      log.debug({ job: ticket.id, kind: job.kind }, 'a job succeeded');
    } catch (error) {
      if (error instanceof InputError) {
        await endJob(db, ticket, clock.now(), error instanceof JobFailure ? error.result : null, error.message);
        log.warn({ job: ticket.id, kind: job.kind }, 'a job failed; its error says why');
      } else if (!(error instanceof JobWithdrawn))
        log.error({ err: error, job: ticket.id, kind: job.kind }, 'a job was cut short');
    }
    app.wakeups.announce(JOBS_TOPIC);
  });
}

async function runToEnd(app: App, processor: Processor, job: JobRun): Promise<object> {
  for (;;) {
    try {
      return await processor.run(app, job);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      app.log.info(
        { job: job.id, kind: processor.type.kind },
        'a job gave way to an expiry or a new day, and starts again',
      );
    }
  }
}
