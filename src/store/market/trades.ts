import { decimal } from '../../domain/decimal';
import type { Span } from '../../domain/market/sessions/timetable';
import type { Print } from '../../domain/market/volatility/watch';
import type { SeriesKey } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import { Columns, type Sql } from '../sql';

export type MarketTradeType = 'NORMAL' | 'BLOCK' | 'TAILOR_MADE' | 'COMBINATION_AGAINST_COMBINATION';

export interface MarketTrade extends Print {
  readonly series: SeriesKey;
  readonly date: IsoDate;
  readonly id: string;
  readonly type: MarketTradeType;
}

export interface StoredTrade extends MarketTrade {
  /** Whether it can be a reference price. */
  readonly counts: boolean;
}

type Row = Omit<StoredTrade, 'price'> & { price: string };

const FIELDS = 'series, business_date as date, id, executed_at as at, price, type, counts, arrival';
const tradeOf = (row: Row): StoredTrade => ({ ...row, price: decimal(row.price) });

const KEY = {
  series: ['text', (trade: MarketTrade): string => trade.series],
  business_date: ['date', (trade: MarketTrade): string => trade.date],
  id: ['text', (trade: MarketTrade): string => trade.id],
} as const;
const keys = new Columns<MarketTrade>(KEY);
const columns = new Columns<MarketTrade>({
  ...KEY,
  executed_at: ['timestamptz', (trade) => trade.at.toISOString()],
  price: ['numeric', (trade) => trade.price.toFixed()],
  type: ['text', (trade) => trade.type],
  counts: ['boolean', (trade) => trade.type === 'NORMAL'],
});

const SAME_KEY = '(series, business_date, id) = (given.series, given.business_date, given.id)';

export function addTrades(sql: Sql, trades: readonly MarketTrade[]): Promise<void> {
  return columns.insert(sql, 'market_trades', trades);
}

/** The stored trades that have the series, date and id of one of these. */
export async function readNamesakes(sql: Sql, trades: readonly MarketTrade[]): Promise<StoredTrade[]> {
  const text = `select found.* from ${keys.table}, lateral (select ${FIELDS} from market_trades where ${SAME_KEY} offset 0) found`;
  return (await keys.run<Row>(sql, text, trades)).map(tradeOf);
}

/** Makes those that counted not count, and the others count. */
export async function reverseCounting(sql: Sql, trades: readonly MarketTrade[]): Promise<void> {
  await keys.run(
    sql,
    `update market_trades stored set counts = not counts from ${keys.table}
     where (stored.series, stored.business_date, stored.id) = (given.series, given.business_date, given.id)`,
    trades,
  );
}

/** Oldest first, and with both ends of the span. */
export async function readNormalTrades(sql: Sql, series: SeriesKey, { start, end }: Span): Promise<StoredTrade[]> {
  const rows = await sql.query<Row>(
    `select ${FIELDS} from market_trades where series = $1 and type = 'NORMAL' and executed_at between $2 and $3
     order by executed_at, arrival`,
    [series, start, end],
  );
  return rows.map(tradeOf);
}

const COUNTED = `select ${FIELDS} from market_trades where series = $1 and counts and executed_at between $2 and $3`;
const FIRST = 'order by executed_at, arrival limit 1';
const LAST = 'order by executed_at desc, arrival desc limit 1';

/** Of the trades that count within a span, both ends included. */
export async function readEdgeTrade(
  sql: Sql,
  series: SeriesKey,
  edge: 'first' | 'last',
  { start, end }: Span,
): Promise<Print | null> {
  const [row] = await sql.prepared<Row>(`${COUNTED} ${edge === 'first' ? FIRST : LAST}`, [series, start, end]);
  return row ? tradeOf(row) : null;
}

/**
 * The few trades within `span` that a `Watch` needs: the first, the first after `trigger`, and the last trade as at
 * each instant of `lookedBackTo`. So its cost does not grow with the session.
 */
export async function readTape(
  sql: Sql,
  series: SeriesKey,
  span: Span,
  trigger: Date | null,
  lookedBackTo: Span,
): Promise<Print[]> {
  const rows = await sql.query<Row>(
    `(${COUNTED} ${FIRST})
     union (${COUNTED} and executed_at > $4 ${FIRST})
     union (${COUNTED} and executed_at <= $5 ${LAST})
     union (${COUNTED} and executed_at > $5 and executed_at <= $6)
     order by at, arrival`,
    [series, span.start, span.end, trigger, lookedBackTo.start, lookedBackTo.end],
  );
  return rows.map(tradeOf);
}
