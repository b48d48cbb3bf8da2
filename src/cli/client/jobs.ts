import { setTimeout } from 'node:timers/promises';
import { InputError, quoted } from '../../domain/errors';
import type { ServiceClient } from './service-client';

export const JOB_FIELDS =
  'id kind parameters dryRun state progress attempt result error createdBy createdAt startedAt finishedAt';
export const JOB_STATES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'] as const;

const FIRST_POLL_MS = 25;
const MAX_POLL_MS = 500;

export interface Job {
  readonly id: string;
  readonly kind: string;
  readonly parameters: Record<string, unknown>;
  readonly dryRun: boolean;
  readonly state: (typeof JOB_STATES)[number];
  readonly progress: number;
  readonly attempt: number;
  readonly result: Record<string, unknown> | null;
  readonly error: string | null;
  readonly createdBy: string;
  readonly createdAt: string;
}

export async function readJob(client: ServiceClient, id: string): Promise<Job> {
  const job = await client.query<Job | null>(`query($id: ID!) { job(id: $id) { ${JOB_FIELDS} } }`, { id });
  if (!job) throw new InputError(`No job has the id ${quoted(id)}. \`headroom job list\` shows the ids.`);
  return job;
}

/** Gives the job once it has ended, in whatever state. */
export async function waitForJob(client: ServiceClient, id: string, onProgress?: (job: Job) => void): Promise<Job> {
  for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(1.5 * pollMs, MAX_POLL_MS)) {
    const job = await readJob(client, id);
    if (job.state !== 'QUEUED' && job.state !== 'RUNNING') return job;
    onProgress?.(job);
    await setTimeout(pollMs);
  }
}
