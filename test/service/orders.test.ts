import { fill, flat } from '../support/client';
import { BASKET_CHECK, order, ORDER_CHECK, orderSystem } from '../support/orders';
import { startService, type Service } from '../support/service';

let service: Service;
let orders: ReturnType<typeof orderSystem>;

// MANAGER's HSI net delta is 6,000 + 8,000 × 0.5 = 10,000, of a limit of 15,000.
beforeAll(async () => {
  service = await startService();
  orders = orderSystem(service);
  await service.load('parties', 'party,controlled_by\nFUND,MANAGER\nSISTER,MANAGER');
  await service.load('accounts', 'account,party\nA,FUND\nB,SISTER');
  await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,50000');
  await service.load('deltas', 'series,delta\nHSI26000C6,0.5');
  await service.load('positions', 'account,series,net\nA,HSIH6,6000\nB,HSI26000C6,8000\nA,TCH400.00C6,-100');
});

const refusalOf = async (client, query: string, variables: object) =>
  (await client.request(query, variables)).errors[0].extensions;

describe('orderCheck', () => {
  test("names the manager's limit as the one that binds, with the figures of each", async () => {
    expect(await orders.check(order('A', 'HSIH6', 5000))).toMatchObject({ allowed: true, reasons: [], flags: [] });
    expect(await orders.check(order('A', 'HSIH6', 5001))).toMatchObject({
      allowed: false,
      maxQuantity: 5000,
      reasons: [
        {
          code: 'LIMIT_EXCEEDED',
          message: "MANAGER's HSI net delta could reach 15,001. Its regulatory limit is 15,000.",
        },
      ],
      bindingLimit: { party: { code: 'MANAGER' }, kind: 'NET_DELTA' },
      limits: [
        { party: { code: 'FUND' }, exposure: '6000', worstCase: '11001', passes: true, maxQuantity: 9000 },
        { party: { code: 'MANAGER' }, exposure: '10000', headroom: '-1', passes: false, maxQuantity: 5000 },
      ],
    });
  });

  test('reads the position, so that a buy first closes the shorts', async () => {
    expect(await orders.room('A', 'TCH400.00C6')).toBe(50_100);
    expect(await orders.room('B', 'TCH400.00C6')).toBe(50_000);
  });

  test('judges a basket on its net effect, and names the leg that lacks an input', async () => {
    expect(await orders.basket(order('A', 'HSIJ6', 6000), order('A', 'HSIH6', -6000))).toMatchObject({ allowed: true });
    expect(await orders.basket(order('A', 'HSIJ6', 1), order('A', 'HSI27000C6', 1))).toMatchObject({
      allowed: false,
      reasons: [{ code: 'INPUT_MISSING', leg: 1 }],
    });
  });

  test('sees at once what another process has changed', async () => {
    const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
    await other.record(fill('NEW', 'HHI9000C6', 1000));
    expect(await orders.check(order('NEW', 'HHIH6', 1))).toMatchObject({
      maxQuantity: 0,
      reasons: [{ code: 'INPUT_MISSING', message: expect.stringContaining('HHI9000C6') }],
      flags: ['MISSING_DELTA', 'UNASSIGNED_ACCOUNT'],
    });
    await other.change('deltasSet(deltas: [{ series: "HHI9000C6", delta: "0.25" }])');
    expect(await orders.room('NEW', 'HHIH6')).toBe(24_750);
    await other.record(fill('NEW', 'HHI9000C6', -1000));
    expect(await orders.room('NEW', 'HHIH6')).toBe(25_000);
    await other.stop();
  });

  test('is widened by an approval, and bound by an internal limit', async () => {
    await service.record(fill('SOLO', 'HTIH6', 1000));
    const whose = 'party: "SOLO", family: "HSTECH"';
    await service.change(
      `approvalRecord(input: { ${whose}, limit: "40000", effectiveUntil: "2026-06-30", reference: "made up" })`,
    );
    expect(await orders.room('SOLO', 'HTIH6')).toBe(39_000);
    await service.change(`internalLimitRecord(input: { ${whose}, limit: "2500", reference: "made up" })`);
    expect(await orders.check(order('SOLO', 'HTIH6', 1501))).toMatchObject({
      allowed: false,
      maxQuantity: 1500,
      bindingLimit: { basis: 'INTERNAL' },
    });
  });

  test('refuses bad input with its path, and answers the checks beside it', async () => {
    const answers = await Promise.all([
      refusalOf(service, ORDER_CHECK, { order: order('A', 'HSIH6', 0) }),
      refusalOf(service, ORDER_CHECK, { order: order('A\0', 'HSIH6', 1) }),
      refusalOf(service, ORDER_CHECK, { order: order('A', 'HSIH6', 1, { price: '0' }) }),
      refusalOf(service, BASKET_CHECK, { orders: [order('A', 'HSIH6', 1), order('A', 'HSI', 1)] }),
      refusalOf(service, BASKET_CHECK, { orders: [] }),
      orders.room('A', 'HSIH6'),
    ]);
    const paths = [
      ['order', 'quantity'],
      ['order', 'account'],
      ['order', 'price'],
      ['orders', '1', 'series'],
      ['orders'],
    ];
    expect(answers).toEqual([...paths.map((path) => ({ code: 'INVALID', path })), 5000]);
  });

  test("holds a confined key to its manager's limit, and shows it nothing of the manager", async () => {
    const key = await service.withKey('VIEWER', ['FUND']);
    const verdict = await orderSystem(key).check(order('A', 'HSIH6', 5001));
    expect(verdict).toMatchObject({
      allowed: false,
      maxQuantity: 5000,
      reasons: [{ code: 'LIMIT_EXCEEDED', message: expect.not.stringMatching(/\d/) }],
      bindingLimit: null,
      limits: [{ party: { code: 'FUND' } }],
    });
    expect(JSON.stringify(verdict)).not.toMatch(/MANAGER|SISTER/);
    expect(await refusalOf(key, ORDER_CHECK, { order: order('B', 'HSIH6', 1) })).toMatchObject({ code: 'FORBIDDEN' });
  });
});

describe('with a price', () => {
  const offTick = { code: 'OFF_TICK', nearestPrice: '26000' };

  test("the exchange's reasons join those of the limits", async () => {
    expect(await orders.check(order('A', 'HSIH6', 5001, { price: '26000.2' }))).toMatchObject({
      allowed: false,
      maxQuantity: 5000,
      reasons: [{ code: 'LIMIT_EXCEEDED' }, offTick],
    });
    expect(await orders.basket(order('A', 'HSIH6', -1), order('A', 'HSIJ6', 1, { price: '26000.2' }))).toMatchObject({
      allowed: false,
      reasons: [{ ...offTick, leg: 1 }],
    });
  });

  test('a check that cannot be made is told, and refuses nothing', async () => {
    expect(await orders.check(order('A', 'HSIH6', 1, { price: '26000' }))).toMatchObject({
      allowed: true,
      unchecked: [{ check: 'COOLING_OFF_BAND' }],
    });
    expect((await orders.check(order('A', 'HSIH6', 1))).unchecked).toEqual([]);
  });

  test('a reservation or an amendment off the tick changes nothing', async () => {
    const refused = { errors: [{ code: 'CONFLICT' }], verdict: { reasons: [offTick] } };
    expect(await orders.reserve('P', order('A', 'HSIH6', 1, { price: '26000.2' }))).toMatchObject(refused);
    expect((await orders.reserve('P', order('A', 'HSIH6', 1, { price: '25990' }))).errors).toEqual([]);
    expect(await orders.amend('P', { price: '26000.2' })).toMatchObject(refused);
    expect((await orders.release('P')).reservation).toMatchObject({ price: '25990' });
  });
});

describe('whatIf', () => {
  const FIGURES = '{ exposure limit headroom status }';
  const query = (args: string) => `{ whatIf(${args}) { affected breachesOpened breachesClosed usages {
    nodes { party { code } family { code } kind basis before ${FIGURES} after ${FIGURES} } pageInfo { endCursor } } } }`;
  const whatIf = async (args: string, client: Pick<Service, 'get'> = service) => {
    const { usages, ...counts } = await client.get(query(args));
    return { ...counts, ...usages.pageInfo, nodes: usages.nodes.map(flat) };
  };
  const BUY_CALLS = 'trades: [{ account: "A", series: "HSI26000C6", side: BUY, quantity: 2000 }]';
  const DELTA = 'deltas: [{ series: "HSI26000C6", delta: "0.95" }]';

  test('tries trades and deltas together, worst first, and stores nothing', async () => {
    const stored = () => Promise.all([service.usages(), service.positions(), service.events()]);
    const before = await stored();
    expect(await whatIf(`${BUY_CALLS}, ${DELTA}`)).toMatchObject({
      affected: 3,
      breachesOpened: 1,
      breachesClosed: 0,
      nodes: [
        // 6,000 + 10,000 × 0.95
        { party: 'MANAGER', before: { exposure: '10000' }, after: { exposure: '15500', status: 'BREACH' } },
        { party: 'FUND', before: { exposure: '6000' }, after: { exposure: '7900' } },
        { party: 'SISTER', before: { exposure: '4000' }, after: { exposure: '7600' } },
      ],
    });
    expect(await stored()).toEqual(before);
    expect(await orders.room('A', 'HSI26000C6')).toBe(10_000);
  });

  test('applies trades in order to the position held', async () => {
    const buy = '{ account: "A", series: "TCH400.00C6", side: BUY, quantity: 70 }';
    expect((await whatIf(`party: "FUND", trades: [${buy}, ${buy}]`)).nodes).toMatchObject([
      { kind: 'BEARISH_CONTRACTS', before: { exposure: '100' }, after: { exposure: '0' } },
      { kind: 'BULLISH_CONTRACTS', before: { exposure: '0' }, after: { exposure: '40', headroom: '49960' } },
    ]);
  });

  test("tries a limit on the whole book, a party's own standing over it, page by page", async () => {
    const limits = 'limits: [{ family: "HSI", party: "FUND", limit: "6000" }, { family: "HSI", limit: "5000" }]';
    const first = await whatIf(`${limits}, first: 1`);
    expect([...first.nodes, ...(await whatIf(`${limits}, after: "${first.endCursor}"`)).nodes]).toMatchObject([
      { party: 'MANAGER', before: { limit: '15000' }, after: { limit: '5000', status: 'BREACH' } },
      { party: 'FUND', after: { limit: '6000', status: 'AT_LIMIT' } },
      { party: 'SISTER', after: { exposure: '4000', status: 'WARNING' } },
    ]);
    expect(
      (await whatIf('party: "FUND", limits: [{ family: "HSI", basis: INTERNAL, limit: "0" }]')).nodes,
    ).toMatchObject([{ basis: 'INTERNAL', before: null, after: { headroom: '-6000', status: 'BREACH' } }]);
  });

  test('shows a confined key only its own parties', async () => {
    const key = await service.withKey('VIEWER', ['FUND']);
    expect(await whatIf(`${BUY_CALLS}, ${DELTA}, limits: [{ family: "HSI", limit: "9000" }]`, key)).toMatchObject({
      affected: 1,
      breachesOpened: 0,
      nodes: [{ party: 'FUND' }],
    });
    expect(await refusalOf(key, query('party: "MANAGER"'), {})).toEqual({ code: 'FORBIDDEN', path: ['party'] });
  });

  test.each([
    ['party: "NOBODY"', 'NOT_FOUND', 'party'],
    ['deltas: [{ series: "HSI26000C6", delta: "-0.5" }]', 'INVALID', 'deltas.0.delta'],
    ['limits: [{ family: "HSX", limit: "1" }]', 'NOT_FOUND', 'limits.0.family'],
    ['limits: [{ family: "HSI", limit: "-1" }]', 'INVALID', 'limits.0.limit'],
    ['limits: [{ family: "HSI", kind: NET_CONTRACTS, limit: "1" }]', 'INVALID', 'limits.0.kind'],
    ['trades: [{ account: "A", series: "HSIG6", side: BUY, quantity: 1 }]', 'INVALID', 'trades.0.series'],
  ])('refuses %s', async (args, code, path) => {
    expect(await refusalOf(service, query(args), {})).toEqual({ code, path: path.split('.') });
  });
});
