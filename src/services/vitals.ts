import { LIMIT_STATUSES } from '../domain/limits/usage';
import { readStoreVitals } from '../store/vitals';
import type { App } from './app';
import { readBacklog } from './capital/backlog';
import { readMoment } from './capital/records';
import { EVENTS_TOPIC } from './event-log';
import { followersOf } from './log-tail';

/** The figures that an operator watches. Times are in seconds, by the service's clock. */
export interface Vitals {
  readonly fills: number;
  readonly lastFillAge: number;
  readonly events: number;
  readonly eventsBehind: number;
  readonly eventLag: number;
  readonly jobs: Readonly<Record<'QUEUED' | 'RUNNING', number>>;
  readonly queueWait: number;
  readonly staleDeltas: number;
  readonly capitalLag: number;
  readonly openBreaches: number;
  readonly usages: Readonly<Record<string, number>>;
}

export async function readVitals(app: App): Promise<Vitals> {
  const { regime } = await app.book.latest();
  const stale = [...regime.deltas.values()].filter(({ date }) => date < regime.previousBusinessDay);
  // Before the breaches, so that they are never older than it says.
  const backlog = await readMoment(app, readBacklog);
  let slowest: number | null = null;
  for (const { topic, cursor } of followersOf(app))
    if (topic === EVENTS_TOPIC) slowest = Math.min(cursor, slowest ?? cursor);
  const stored = await readStoreVitals(
    app.db,
    slowest,
    stale.map(({ series }) => series),
  );

  const ageOf = (instant: Date | null): number | null =>
    instant && Math.max(0, app.clock.now().getTime() - instant.getTime()) / 1000;
  const watched = LIMIT_STATUSES.filter((status) => status !== 'WITHIN');
  return {
    fills: stored.fills,
    lastFillAge: ageOf(stored.lastFillAt) ?? Infinity,
    events: stored.events,
    eventsBehind: stored.events - (slowest ?? stored.events),
    eventLag: ageOf(stored.nextEventAt) ?? 0,
    jobs: { QUEUED: stored.queued, RUNNING: stored.running },
    queueWait: ageOf(stored.oldestQueuedAt) ?? 0,
    staleDeltas: stored.held,
    capitalLag: backlog.upToDate ? 0 : (ageOf(backlog.workedOutAt) ?? Infinity),
    openBreaches: stored.openBreaches,
    usages: Object.fromEntries(watched.map((status) => [status, stored.usages[status] ?? 0])),
  };
}
