import { MINUTE_MS } from '../time';
import type { Timetable } from './sessions/timetable';

/** The spot index future trades every few seconds, so a feed with no word for this long has stopped or fallen behind. */
const MAX_SILENCE_MS = MINUTE_MS;

/** Whether trades of the day's sessions up to `at` may be missing. A break, or the time since the close, is no silence. */
export function isFeedStale({ day }: Timetable, heardUntil: Date | null, at: Date): boolean {
  const session = day.findLast(({ start }) => start.getTime() + MAX_SILENCE_MS <= at.getTime());
  if (!session) return false;
  return !heardUntil || heardUntil.getTime() + MAX_SILENCE_MS < Math.min(at.getTime(), session.end.getTime());
}
