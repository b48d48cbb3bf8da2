import type { RequestHandler } from 'express';
import { Counter, Gauge, Registry } from 'prom-client';
import { requireAccess } from '../../domain/access';
import type { App } from '../../services/app';
import { followersOf } from '../../services/log-tail';
import { readVitals } from '../../services/vitals';
import { requireActor } from './authentication';
import { trafficOf } from './traffic';

/** One value, or one for each value of a label. */
type Reading = number | readonly [label: string, values: Iterable<readonly [string, number]>];

/** `GET /metrics`. All is read when asked for, so that recording a fill pays nothing for it. */
export function metricsRoute(app: App): RequestHandler {
  return async (request, response) => {
    requireAccess(await requireActor(app, request), { role: 'VIEWER', wholeBook: true }, 'Reading the metrics');
    // An expiry or a new day may be due, and an alert must not wait for a worker to bring it in.
    await app.book.current();
    const vitals = await readVitals(app);
    const traffic = trafficOf(app);
    const registry = new Registry();
    const add = (name: string, help: string, reading: Reading): void => {
      const options = {
        name,
        help,
        registers: [registry],
        labelNames: typeof reading === 'number' ? [] : [reading[0]],
      };
      const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
      if (typeof reading !== 'number') for (const [label, value] of reading[1]) metric.labels(label).inc(value);
      else if (metric instanceof Gauge) metric.set(reading);
      else metric.inc(reading);
    };

    add('headroom_fills_total', 'Fills recorded in the store.', vitals.fills);
    add(
      'headroom_last_fill_age_seconds',
      'Since the last fill was recorded. +Inf before the first.',
      vitals.lastFillAge,
    );
    add('headroom_events_total', 'Events in the log.', vitals.events);
    add(
      'headroom_event_lag_events',
      "Events that this process's slowest subscriber has not taken.",
      vitals.eventsBehind,
    );
    add('headroom_event_lag_seconds', 'The age of the oldest of those events.', vitals.eventLag);
    add('headroom_queue_depth', 'Unfinished jobs.', ['state', Object.entries(vitals.jobs)]);
    add('headroom_queue_wait_seconds', 'The age of the oldest queued job.', vitals.queueWait);
    add('headroom_stale_deltas', 'Series that are held and whose delta is stale.', vitals.staleDeltas);
    add(
      'headroom_capital_monitor_lag_seconds',
      "Since the capital monitor's last pass, if it has a change to take up.",
      vitals.capitalLag,
    );
    add('headroom_open_breaches', 'Open breaches, of position limits and capital-based ones.', vitals.openBreaches);
    add('headroom_limit_usages', 'Position limits that are not WITHIN.', ['status', Object.entries(vitals.usages)]);
    add('headroom_requests_total', 'HTTP requests, sockets and operations on sockets.', traffic.requests);
    add('headroom_request_errors_total', 'Errors that requests were answered with.', ['code', traffic.failures]);
    add('headroom_sockets', 'Open WebSockets.', traffic.sockets);
    add('headroom_subscriptions', 'Open subscriptions.', followersOf(app).size);
    add('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss());
    add('nodejs_heap_size_used_bytes', 'Heap in use.', process.memoryUsage().heapUsed);
    const { user, system } = process.cpuUsage();
    add('process_cpu_seconds_total', 'Processor time.', (user + system) / 1e6);
    response.setHeader('content-type', registry.contentType).end(await registry.metrics());
  };
}
