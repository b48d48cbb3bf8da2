import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { order, orderSystem } from '../support/orders';
import { startService, type Service } from '../support/service';

// A made-up stock splits on 11 March, and its action is entered only on the 13th.
const march = (dayAndTime: string) => `2026-03-${dayAndTime}:00+08:00`;
const [STANDARD, ADJUSTED] = ['XSP40.00L6', 'XSA20.00L6'];
const LASTING = { expiresAt: march('20T10:00') };

let service: Service;
let orders: ReturnType<typeof orderSystem>;

const closedUpTo = (day: string) =>
  eventually(async () => {
    const closes = await service.list('dayCloses', 'tradingDay pending');
    expect([closes[0].tradingDay, closes.some(({ pending }) => pending)]).toEqual([`2026-03-${day}`, false]);
  });
const reported = async (day: string) =>
  (
    await service.get(`{ reports(first: 5, party: "A", tradingDay: "2026-03-${day}") {
      nodes { version lines(first: 5) { nodes { contracts } } } } }`)
  ).nodes.map(({ version, lines }) => [version, ...lines.nodes.map(({ contracts }) => contracts)]);

beforeAll(async () => {
  service = await startService({ at: march('10T10:00') });
  orders = orderSystem(service);
  await service.load(
    'classes',
    `code,kind,stock_code,contract_size,position_limit,effective_from
XSP,OPTIONS,99001,1000,5000,2026-01-02
XSP,OPTIONS,99001,1000,1500,2026-04-01`,
  );
  await service.record(fill('A', STANDARD, 2000));
  await orders.reserve('BEFORE', order('B', STANDARD, 100, LASTING));
  service.jumpTo(march('11T10:00'));
  await service.record(fill('A', STANDARD, -700));
  await orders.reserve('AFTER', order('B', STANDARD, 20, LASTING));
  service.jumpTo(march('13T10:00'));
  await service.record(fill('B', ADJUSTED, 30, { orderId: 'BEFORE' }));
  await closedUpTo('12');
  expect(await reported('11')).toEqual([[1, 1300]]);

  await service.change(`corporateActionAnnounce(input: {
    stockCode: "99001", exDate: "2026-03-11", event: { split: { oldShares: 1, newShares: 2 } },
    roots: [{ kind: OPTIONS, from: "XSP", to: "XSA" }]
  })`);
  expect(await service.list('corporateActions', 'state')).toEqual([{ state: 'APPLIED' }]);
});

test('only an order reserved before the ex-date moves, and a fill that came ahead of the move uses it up', async () => {
  expect([await orders.find('BEFORE'), await orders.find('AFTER')]).toMatchObject([
    { series: { name: ADJUSTED }, filled: 30, remaining: 70 },
    { series: { name: STANDARD }, remaining: 20 },
  ]);
  expect(await orders.room('B', ADJUSTED)).toBe(5000 - 30 - 70 - 20);
});

test('adjusted and standard contracts share one limit, and an order closes only its own series', async () => {
  const most = async (series: string, side: number) => (await orders.check(order('A', series, side))).maxQuantity;
  expect([await most(ADJUSTED, 1), await most(ADJUSTED, -1)]).toEqual([5000 - 2000, 2000 + 5000 - 700]);
  expect([await most(STANDARD, 1), await most(STANDARD, -1)]).toEqual([700 + 5000 - 2000, 5000 - 700]);
});

test("adjusted contracts are projected against their class's next limit", async () => {
  expect(await service.list('limitProjections', 'kind breach { date cause unwind }', 'party: "A"')).toEqual([
    { kind: 'BEARISH_CONTRACTS', breach: null },
    { kind: 'BULLISH_CONTRACTS', breach: { date: '2026-04-01', cause: 'NEW_LIMIT', unwind: '500' } },
  ]);
});

test('every day closed since the ex-date is reported again, with both roots in one month', async () => {
  await closedUpTo('12');
  expect(await reported('10')).toEqual([[1, 2000]]);
  for (const day of ['11', '12']) expect(await reported(day)).toContainEqual([2, 2000 + 700]);
});
