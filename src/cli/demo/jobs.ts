import { waitForJob } from '../client/jobs';
import type { Stage } from './stage';

/** Runs a job to its end, and gives its result. */
export async function runJob(stage: Stage, kind: string, parameters: object = {}): Promise<Record<string, unknown>> {
  const { job } = await stage.client.mutate<{ job: { id: string } }>(
    'mutation($kind: String!, $parameters: JSON) { jobEnqueue(kind: $kind, parameters: $parameters) { job { id } errors { message } } }',
    { kind, parameters },
  );
  const { result, error } = await waitForJob(stage.client, job.id);
  if (error !== null || !result) throw new Error(`The demo's ${kind} failed: ${error}`);
  await stage.catchUp();
  return result;
}
