import { decimal } from '../../../src/domain/decimal';
import { instantAt, MINUTE_MS } from '../../../src/domain/time';
import { readCsv } from '../folder';
import type { Run, Subject } from '../run';
import type { Service } from '../service';

interface Tick {
  readonly size: string;
  readonly onTick: boolean;
}

const plain = (price: string): string => decimal(price).toFixed();
const isPrice = (text: string): boolean => text !== '' && !decimal(text).isZero();

/** Table A's answer for each of the prices. */
async function ticksOf(service: Service, date: string, prices: readonly string[]): Promise<Map<string, Tick>> {
  const query = 'query($price: Decimal!, $date: Date) { tick(price: $price, table: A, date: $date) { size onTick } }';
  const ticks = new Map<string, Tick>();
  for (const price of new Set(prices)) ticks.set(price, await service.get<Tick>(query, { price, date }));
  return ticks;
}

async function countOffTick(service: Service, date: string, prices: readonly string[]): Promise<string> {
  const ticks = await ticksOf(service, date, prices);
  return `${prices.filter((price) => !ticks.get(price)?.onTick).length} of ${prices.length} off tick`;
}

async function quotes(run: Run, service: Service): Promise<void> {
  const date = '2025-09-26';
  const rows = readCsv<'code' | 'bid' | 'ask' | 'last' | 'tick'>(run.folder.real(`quotes-${date}.csv`));
  const bids = rows.filter(({ bid }) => isPrice(bid));
  const ticks = await ticksOf(
    service,
    date,
    bids.map(({ bid }) => bid),
  );
  run.same(
    'tick at the bid',
    bids.map(({ code, bid }) => `${code} ${ticks.get(bid)?.size}`),
    bids.map(({ code, tick }) => `${code} ${plain(tick)}`),
  );
  const prices = rows.flatMap(({ bid, ask, last }) => [bid, ask, last]).filter(isPrice);
  run.same(
    'bids, asks and last prices',
    [await countOffTick(service, date, prices)],
    [`0 of ${prices.length} off tick`],
  );
}

async function closes(run: Run, service: Service): Promise<void> {
  const rows = readCsv<'date' | 'last'>(run.folder.real('closes-2026-07-31-and-08-03.csv'));
  for (const [closedOn, judgedOn, offTick] of [
    ['2026-07-31', '2026-07-31', 0],
    ['2026-08-03', '2026-08-03', 0],
    ['2026-08-03', '2026-07-31', 325],
  ] as const) {
    const prices = rows.filter(({ date }) => date === closedOn).map(({ last }) => last);
    run.same(
      `closes of ${closedOn} by the table of ${judgedOn}`,
      [await countOffTick(service, judgedOn, prices)],
      [`${offTick} of ${prices.length} off tick`],
    );
  }
}

type Trigger = Record<'date' | 'contract' | 'start' | 'end' | 'reference' | 'lower' | 'upper', string>;

/** The trades are made up to fit each trigger: one at its reference, one at each limit, and one a point beyond. */
async function triggers(run: Run, service: Service): Promise<void> {
  const rows: Trigger[] = readCsv(run.folder.real('vcm-triggers-2024-10-08.csv'));
  const trades = rows.flatMap(({ date, contract, start, reference, lower, upper }) =>
    (
      [
        [6 * MINUTE_MS, reference],
        [2000, upper],
        [1000, lower],
        [0, decimal(lower).minus(1).toFixed()],
      ] as const
    ).map(([before, price]) => ({
      id: `${start} ${before}`,
      series: contract,
      price,
      executedAt: new Date(instantAt(date, start).getTime() - before),
    })),
  );
  await service.get(
    'mutation($trades: [MarketTradeInput!]!) { marketTradesRecord(trades: $trades) { results { id } } }',
    { trades },
  );
  const events = await service.list<{ type: string; series: { name: string }; coolingOff: Trigger }>(
    'volatilityEvents',
    'type series { name } coolingOff { start end reference lower upper }',
  );
  const spell = (contract: string, { start, end, reference, lower, upper }: Trigger): string =>
    [contract, start, end, reference, lower, upper].join(' ').replace(/\S+T(\d\d:\d\d:\d\d)\S+/g, '$1');
  run.same(
    'volatility triggers',
    events.filter(({ type }) => type === 'TRIGGERED').map(({ series, coolingOff }) => spell(series.name, coolingOff)),
    rows.map((row) => spell(row.contract, row)),
  );
}

function market(run: Run): Promise<void> {
  return run.withService('2024-10-08T11:00:00+08:00', async (service) => {
    for (const check of [quotes, closes, triggers]) await check(run, service);
  });
}

export const marketSubjects: readonly Subject[] = [market];
