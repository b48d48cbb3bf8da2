import { randomUUID } from 'node:crypto';
import { LockMode, raw } from '@mikro-orm/core';
import { requireAccess, type Actor } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import { isUuid } from '../../domain/text';
import { DAY_MS } from '../../domain/time';
import type { Transaction } from '../../store/database';
import { JobRow, type JobState } from '../../store/entities/jobs';
import { addJob } from '../../store/jobs';
import type { App } from '../app';
import { audit } from '../audit';
import { BY_SEQUENCE, readPage, type Page, type PageRequest } from '../paging';
import { requireJobKind } from './catalog';
import type { JobType } from './types';

export const JOBS_TOPIC = 'jobs';
/** How long a job that failed or was cancelled can be retried, and so how long its upload is kept. */
export const RETRY_DAYS = 7;

export interface JobRequest {
  readonly parameters?: unknown;
  readonly dryRun?: boolean | null;
  /** A second job with the same key is not made. */
  readonly onceKey?: string;
}

export function parseParameters<T>({ parameters }: JobType<T>, given: unknown): T {
  const result = parameters.safeParse(given ?? {});
  if (result.success) return result.data;
  const path = result.error.issues[0]?.path.map(String) ?? [];
  const message = `${path.join('.') || 'parameters'}: ${result.error.issues[0]?.message}.`;
  throw new InputError(message, 'INVALID', ['parameters', ...path]);
}

/** A job is a row first: it commits with the change that needs it, and a worker process then hands it to BullMQ. */
export async function enqueueIn(
  app: App,
  tx: Transaction,
  actor: Actor,
  type: JobType,
  request: JobRequest = {},
): Promise<string | null> {
  requireAccess(actor, type.access, `The job ${type.kind}`);
  parseParameters(type, request.parameters);
  const id = randomUUID();
  const { parameters, dryRun, onceKey = null } = request;
  const added = await addJob(tx, {
    id,
    kind: type.kind,
    parameters: parameters ?? {},
    dryRun: dryRun ?? false,
    onceKey,
    actor,
    createdAt: app.clock.now(),
  });
  if (added) tx.afterCommit(() => app.wakeups.announce(JOBS_TOPIC));
  return added ? id : null;
}

export function enqueueJob(
  app: App,
  actor: Actor,
  type: JobType,
  request: Omit<JobRequest, 'onceKey'> = {},
): Promise<JobRow> {
  return app.db.transaction(async (tx) =>
    tx.em.findOneOrFail(JobRow, { id: await enqueueIn(app, tx, actor, type, request) }),
  );
}

/**
 * A job's result may name any party, so a confined actor sees only its own jobs. A token's parties can change, so
 * that leaves out those that it asked for with parties that it no longer has.
 */
function visibleTo({ name, parties }: Actor): object {
  if (!parties) return {};
  return { actor: { name }, [raw("actor -> 'parties' <@ ?::jsonb", [JSON.stringify(parties)])]: [] };
}

export async function findJob({ db }: App, actor: Actor, id: string): Promise<JobRow | null> {
  return isUuid(id) ? db.em.findOne(JobRow, { id, ...visibleTo(actor) }) : null;
}

export interface JobSelection {
  readonly state?: readonly JobState[] | null;
  readonly kind?: string | null;
}

/** Newest first. */
export function listJobs({ db }: App, actor: Actor, request: JobSelection & PageRequest): Promise<Page<JobRow>> {
  const { state, kind } = request;
  if (kind != null) requireJobKind(kind);
  return readPage(request, BY_SEQUENCE, ([before], limit) =>
    db.em.find(
      JobRow,
      {
        ...visibleTo(actor),
        ...(state && { state: { $in: [...state] } }),
        ...(kind != null && { kind }),
        ...(before && { sequence: { $lt: Number(before) } }),
      },
      { orderBy: { sequence: 'desc' }, limit },
    ),
  );
}

/** A job's effects commit only with its success, so one that is cancelled while it runs changes nothing. */
export function cancelJob(app: App, actor: Actor, id: string): Promise<JobRow> {
  return alterJob(app, actor, id, 'cancel', ['QUEUED', 'RUNNING'], () => ({
    state: 'CANCELLED',
    finishedAt: app.clock.now(),
  }));
}

export function retryJob(app: App, actor: Actor, id: string): Promise<JobRow> {
  const fresh = { interruptions: 0, progress: 0, result: null, error: null, startedAt: null, finishedAt: null };
  return alterJob(app, actor, id, 'retry', ['FAILED', 'CANCELLED'], ({ attempt, finishedAt }) => {
    if (finishedAt && app.clock.now().getTime() - finishedAt.getTime() > RETRY_DAYS * DAY_MS)
      throw new InputError(`The job ended over ${RETRY_DAYS} days ago. Ask for a new one.`, 'CONFLICT', ['id']);
    return { ...fresh, state: 'QUEUED', attempt: attempt + 1 };
  });
}

function alterJob(
  app: App,
  actor: Actor,
  id: string,
  action: 'cancel' | 'retry',
  states: readonly JobState[],
  change: (job: JobRow) => Partial<JobRow>,
): Promise<JobRow> {
  return app.db.transaction(async (tx) => {
    const job = isUuid(id)
      ? await tx.em.findOne(JobRow, { id, ...visibleTo(actor) }, { lockMode: LockMode.PESSIMISTIC_WRITE })
      : null;
    if (!job) throw new InputError(`No job has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    if (job.actor.name !== actor.name) requireAccess(actor, { role: 'OPERATOR' }, `To ${action} another key's job`);
    if (!states.includes(job.state)) {
      throw new InputError(
        `To ${action} a job it must be ${states.join(' or ').toLowerCase()}, but its state is ${job.state.toLowerCase()}.`,
        'CONFLICT',
        ['id'],
      );
    }
    audit({ tx, stamp: { recordedAt: app.clock.now(), recordedBy: actor.name } }, `job.${action}`, id);
    tx.afterCommit(() => app.wakeups.announce(JOBS_TOPIC));
    return Object.assign(job, change(job));
  });
}
