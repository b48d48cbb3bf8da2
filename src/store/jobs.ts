import { SYSTEM } from '../domain/access';
import type { Ticket } from '../runtime/queues';
import type { Database } from './database';
import type { JobRow } from './entities/jobs';
import { Lock } from './locks';
import type { Sql } from './sql';

export type NewJob = Pick<JobRow, 'id' | 'kind' | 'dryRun' | 'onceKey' | 'actor' | 'createdAt'> & {
  parameters: unknown;
};
export type ClaimedJob = Pick<JobRow, 'kind' | 'parameters' | 'dryRun' | 'actor' | 'createdAt'>;

/** After this many runs that a fault cut short, a job is left for an operator. */
const MAX_INTERRUPTIONS = 5;
const IS_THIS_RUN = "id = $1 and attempt = $2 and state = 'RUNNING'";

/** False if a job with its once-key exists. */
export async function addJob(sql: Sql, job: NewJob): Promise<boolean> {
  const added = await sql.query(
    `insert into jobs (id, kind, parameters, dry_run, once_key, actor, created_at, state, attempt, progress)
     values ($1, $2, $3, $4, $5, $6, $7, 'QUEUED', 1, 0) on conflict (once_key) do nothing returning id`,
    [
      job.id,
      job.kind,
      JSON.stringify(job.parameters),
      job.dryRun,
      job.onceKey,
      JSON.stringify(job.actor),
      job.createdAt,
    ],
  );
  return added.length > 0;
}

export async function readOnceKeys(sql: Sql, keys: readonly string[]): Promise<Set<string>> {
  const rows = await sql.query<{ key: string }>('select once_key as key from jobs where once_key = any($1)', [keys]);
  return new Set(rows.map(({ key }) => key));
}

export type UnfinishedJob = Ticket & Pick<JobRow, 'kind' | 'state'>;

/** In the order asked for. Just the oldest few of each kind, so that a backlog of one kind hides no other. */
export function readUnfinishedJobs(sql: Sql, limitEach: number): Promise<UnfinishedJob[]> {
  return sql.query(
    `select id, attempt, kind, state
     from (select id, attempt, kind, state, sequence, row_number() over (partition by kind order by sequence) as place
           from jobs where state in ('QUEUED', 'RUNNING')) unfinished
     where place <= $1 order by sequence`,
    [limitEach],
  );
}

/** Whether a job of the same kind that was asked for later, with these among its parameters, has been applied. */
export async function isOvertaken(sql: Sql, id: string, parameters: object): Promise<boolean> {
  const later = await sql.query(
    `select from jobs job join jobs later on later.kind = job.kind and later.sequence > job.sequence
     where job.id = $1 and later.state = 'SUCCEEDED' and not later.dry_run and later.parameters @> $2 limit 1`,
    [id, JSON.stringify(parameters)],
  );
  return later.length > 0;
}

/** Gives the ids of the jobs that were unfinished. */
export async function cancelJobsOf(sql: Sql, actorName: string, now: Date, reason: string): Promise<string[]> {
  const cancelled = await sql.query<{ id: string }>(
    `update jobs set state = 'CANCELLED', finished_at = $2, error = $3
     where state in ('QUEUED', 'RUNNING') and actor ->> 'name' = $1 returning id`,
    [actorName, now, reason],
  );
  return cancelled.map(({ id }) => id);
}

/** Deletes the schedule's old successes of one kind, but for the latest and those with the given once-keys. */
export async function deleteRoutineJobs(
  sql: Sql,
  kind: string,
  endedBefore: Date,
  keptKeys: readonly string[],
): Promise<void> {
  const isRoutine = "kind = $1 and state = 'SUCCEEDED' and once_key is not null and actor ->> 'name' = $4";
  await sql.query(
    `delete from jobs where ${isRoutine} and finished_at < $2 and once_key <> all($3)
       and sequence < (select max(sequence) from jobs where ${isRoutine})`,
    [kind, endedBefore, keptKeys, SYSTEM.name],
  );
}

/** A run holds this lock for as long as it lives. The database frees it the moment that the worker dies. */
export function whileHoldingJob<T>(db: Database, id: string, work: () => Promise<T>): Promise<T> {
  return db.withClient(async (client) => {
    await client.query('select pg_advisory_lock($1, hashtext($2))', [Lock.JOB, id]);
    try {
      return await work();
    } finally {
      await client.query('select pg_advisory_unlock($1, hashtext($2))', [Lock.JOB, id]).catch(() => undefined);
    }
  });
}

/** Null if the ticket is out of date: the job was cancelled, or another run has it. */
export async function claimJob(sql: Sql, { id, attempt }: Ticket, now: Date): Promise<ClaimedJob | null> {
  const [job] = await sql.query<ClaimedJob>(
    `update jobs set state = 'RUNNING', started_at = $3 where id = $1 and attempt = $2 and state = 'QUEUED'
     returning kind, parameters, dry_run as "dryRun", actor, created_at as "createdAt"`,
    [id, attempt, now],
  );
  return job ?? null;
}

/** False if the job is no longer this run's. */
export async function saveProgress(sql: Sql, { id, attempt }: Ticket, progress: number): Promise<boolean> {
  return (
    (await sql.query(`update jobs set progress = $3 where ${IS_THIS_RUN} returning id`, [id, attempt, progress]))
      .length > 0
  );
}

/** False if the job is no longer this run's. Its upload goes with its success, and otherwise stays for a retry. */
export async function endJob(
  sql: Sql,
  { id, attempt }: Ticket,
  now: Date,
  result: object | null,
  error: string | null,
): Promise<boolean> {
  const ended = await sql.query(
    `with ended as (
       update jobs set state = $3, finished_at = $4, result = $5, error = $6,
         progress = case when $3 = 'SUCCEEDED' then 1 else progress end
       where ${IS_THIS_RUN} returning id, state
     ), cleared as (
       delete from upload_parts using ended where job_id = ended.id and state = 'SUCCEEDED'
     )
     select id from ended`,
    [id, attempt, error === null ? 'SUCCEEDED' : 'FAILED', now, result && JSON.stringify(result), error],
  );
  return ended.length > 0;
}

/** Queues again each job that is RUNNING but that no live run holds. */
export async function recoverInterruptedJobs(sql: Sql, now: Date): Promise<void> {
  await sql.query(
    `with running as materialized (select id, attempt, interruptions + 1 >= $2 as spent from jobs where state = 'RUNNING')
     update jobs set interruptions = interruptions + 1, attempt = jobs.attempt + 1, progress = 0,
       state = case when spent then 'FAILED' else 'QUEUED' end,
       finished_at = case when spent then $3::timestamptz end,
       error = case when spent then $4 end
     from running
     where jobs.id = running.id and jobs.attempt = running.attempt and state = 'RUNNING'
       and pg_try_advisory_xact_lock($1, hashtext(running.id::text))`,
    [
      Lock.JOB,
      MAX_INTERRUPTIONS,
      now,
      `A fault cut the job short ${MAX_INTERRUPTIONS} times, and it changed nothing. The workers' log has the cause.`,
    ],
  );
}
