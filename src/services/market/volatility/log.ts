import { atPath, InputError } from '../../../domain/errors';
import { isEverCovered } from '../../../domain/market/volatility/control';
import type { SeriesKey } from '../../../domain/series';
import { readEnded } from '../../../store/market/cooling-offs';
import {
  readLastVolatilitySequence,
  readVolatilityEvents,
  type VolatilityEvent,
} from '../../../store/market/volatility-events';
import { perApp, type App } from '../../app';
import { sequenceOfCursor } from '../../event-log';
import { LogTail } from '../../log-tail';
import { pageSize, type Page, type PageRequest } from '../../paging';
import { posting, VOLATILITY_TOPIC } from './post';

export interface EventSelection {
  readonly after?: string | null;
  readonly series?: string | null;
}

/**
 * Whoever reads the log first adds the resumptions that are due. A followed log is read every second, so they are
 * pushed on time with no further trade, and with no worker running.
 */
async function catchUp(app: App): Promise<void> {
  if ((await readEnded(app.db, app.clock.now())).length > 0) await posting(app, () => Promise.resolve());
}

export async function lastVolatilitySequence(app: App): Promise<number> {
  await catchUp(app);
  return readLastVolatilitySequence(app.db);
}

const tailOf = perApp(
  (app) =>
    new LogTail<VolatilityEvent>(app, {
      topic: VOLATILITY_TOPIC,
      readLast: () => lastVolatilitySequence(app),
      readAfter: async (after, limit) => {
        await catchUp(app);
        return readVolatilityEvents(app.db, { after }, limit);
      },
    }),
);

async function selectedSeries({ book }: App, { series }: EventSelection): Promise<SeriesKey | null> {
  if (series == null) return null;
  const { regime } = await book.current();
  const profile = atPath(['series'], () => regime.profileOfName(series));
  if (isEverCovered(regime.rulebook, profile.series)) return profile.key;
  throw new InputError(`Volatility control never covers ${profile.name}.`, 'INVALID', ['series']);
}

export async function followVolatility(
  app: App,
  selection: EventSelection,
): Promise<AsyncIterableIterator<VolatilityEvent>> {
  const wanted = await selectedSeries(app, selection);
  return tailOf(app).follow(selection.after, (events) => events.filter(({ series }) => (wanted ?? series) === series));
}

export async function listVolatilityEvents(
  app: App,
  request: EventSelection & PageRequest & { readonly since?: Date | null },
): Promise<Page<VolatilityEvent>> {
  const size = pageSize(request);
  const after = sequenceOfCursor(request.after ?? '0', await lastVolatilitySequence(app));
  const filter = { after, series: await selectedSeries(app, request), since: request.since };
  const found = await readVolatilityEvents(app.db, filter, size + 1);
  const nodes = found.slice(0, size);
  return { nodes, pageInfo: { hasNextPage: found.length > size, endCursor: String(nodes.at(-1)?.sequence ?? after) } };
}
