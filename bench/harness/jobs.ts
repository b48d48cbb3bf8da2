import type { TimedJob } from './service';
import { medianOf } from './timing';

export type JobCost = Pick<TimedJob, 'seconds' | 'peakMemory'>;

/** The median time of three runs, and the greatest memory. */
export async function costOf(run: () => Promise<TimedJob>): Promise<JobCost> {
  let peakMemory = 0;
  const seconds = await medianOf(3, async () => {
    const job = await run();
    peakMemory = Math.max(peakMemory, job.peakMemory);
    return job.seconds;
  });
  return { seconds, peakMemory };
}
