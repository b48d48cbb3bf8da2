import { DAY_MS } from '../../domain/time';
import { deleteRoutineJobs } from '../../store/jobs';
import { deleteUploads } from '../../store/uploads';
import type { App } from '../app';
import { RETRY_DAYS } from './jobs';
import { dueJobs, type Processor } from './processor';

const ROUTINE_DAYS = 90;

/** Drops the uploads that no retry can use, and the schedule's old successes. What a caller asked for is kept. */
export async function clearOutJobs(app: App, processors: readonly Processor[]): Promise<void> {
  const daysAgo = (days: number): Date => new Date(app.clock.now().getTime() - days * DAY_MS);
  await deleteUploads(app.db, daysAgo(RETRY_DAYS));
  for (const processor of processors.filter((candidate) => 'due' in candidate)) {
    // A job that the schedule still calls for would be made again if its row went.
    const calledFor = (await dueJobs(app, processor)).map(({ onceKey }) => onceKey);
    await deleteRoutineJobs(app.db, processor.type.kind, daysAgo(ROUTINE_DAYS), calledFor);
  }
}
