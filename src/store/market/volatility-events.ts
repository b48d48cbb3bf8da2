import type { Band } from '../../domain/market/prices';
import type { CoolingOff, VolatilityStatus } from '../../domain/market/volatility/watch';
import type { SeriesKey } from '../../domain/series';
import type { Transaction } from '../database';
import { Columns, Where, type Sql } from '../sql';
import { bandOf, bandText, type BandText } from './bands';

export type VolatilityEventType = 'TRIGGERED' | 'REVISED' | 'WITHDRAWN' | 'RESUMED' | 'MONITORING_RESUMED';

export interface NewVolatilityEvent {
  readonly type: VolatilityEventType;
  readonly at: Date;
  readonly series: SeriesKey;
  readonly status: VolatilityStatus;
  readonly band: Band | null;
  readonly coolingOff: CoolingOff;
}

export interface VolatilityEvent extends NewVolatilityEvent {
  readonly sequence: number;
}

type Row = Omit<VolatilityEvent, 'band' | 'coolingOff'> & {
  band: BandText | null;
  coolingOff: Record<keyof CoolingOff, string> & Pick<CoolingOff, 'source'>;
};

const columns = new Columns<VolatilityEvent>({
  sequence: ['bigint', (event) => event.sequence],
  type: ['text', (event) => event.type],
  at: ['timestamptz', (event) => event.at.toISOString()],
  series: ['text', (event) => event.series],
  status: ['text', (event) => event.status],
  band: ['jsonb', ({ band }) => band && JSON.stringify(bandText(band))],
  cooling_off: [
    'jsonb',
    ({ coolingOff: { start, end, source, ...band } }) => JSON.stringify({ start, end, source, ...bandText(band) }),
  ],
});

/** Writers of market data take turns. That also numbers their events with no gaps, in the order of their commits. */
export async function lockVolatility(tx: Transaction): Promise<void> {
  await tx.query('select from volatility_counter for update');
}

export async function addVolatilityEvents(tx: Transaction, events: readonly NewVolatilityEvent[]): Promise<void> {
  const { before } = await tx.queryOne<{ before: number }>(
    'update volatility_counter set last = last + $1 returning last - $1 as before',
    [events.length],
  );
  await columns.insert(
    tx,
    'volatility_events',
    events.map((event, index) => ({ ...event, sequence: before + index + 1 })),
  );
}

export async function readLastVolatilitySequence(sql: Sql): Promise<number> {
  return (await sql.queryOne<{ last: number }>('select last from volatility_counter')).last;
}

/** Oldest first. */
export async function readVolatilityEvents(
  sql: Sql,
  {
    after,
    series,
    since,
  }: { readonly after: number; readonly series?: SeriesKey | null; readonly since?: Date | null },
  limit: number,
): Promise<VolatilityEvent[]> {
  const where = new Where().and('sequence > ?', after).and('series = ?', series).and('at >= ?', since);
  const rows = await sql.query<Row>(
    `select sequence, type, at, series, status, band, cooling_off as "coolingOff"
     from volatility_events ${where.clause} order by sequence limit ${limit}`,
    where.values,
  );
  return rows.map(({ band, coolingOff, ...event }) => ({
    ...event,
    band: band && bandOf(band),
    coolingOff: {
      ...bandOf(coolingOff),
      start: new Date(coolingOff.start),
      end: new Date(coolingOff.end),
      source: coolingOff.source,
    },
  }));
}
