import { startService, type Service } from '../support/service';

let service: Service;
beforeAll(async () => {
  service = await startService({ at: '2026-03-10T09:00:00+08:00' });
});

describe('securities and auctions over the API', () => {
  // The headings are those of HKEX's list, and the securities are made up.
  const row = (code, name, category, table) =>
    `${code},${name},${category},Equity,"1,000",${','.repeat(10)}${table},HKD,`;
  const MADE_UP_LIST = [
    'List of Securities',
    'Updated as at 10/03/2026',
    'Stock Code,Name of Securities,Category,Sub-Category,Board Lot,ISIN,Expiry Date,Subject to Stamp Duty,' +
      'Shortsell Eligible,CAS Eligible,VCM Eligible,Admitted to CCASS,Debt Securities Board Lot (Nominal),' +
      'Debt Securities Investor Type,POS Eligible,"Spread Table\n1 = Part A\n3 = Part B\n5 = Part D\n4 & 6 = Part E",' +
      'Trading Currency,RMB Counter',
    row('00001', 'MADE-UP SHARE', 'Equity', 1),
    row('03001', 'MADE-UP FUND', 'Exchange Traded Products', 5),
    row('03002', 'MADE-UP BOND FUND', 'Exchange Traded Products', 3),
    row('10001', 'MADE-UP WARRANT', 'Derivative Warrants', 4),
    row('50001', 'MADE-UP CBBC', 'Callable Bull/Bear Contracts', 6),
  ].join('\n');

  test("HKEX's list gives each security its table, from its date", async () => {
    await service.load('securities', MADE_UP_LIST);
    await service.load('securities', 'stock_code,spread_table\n1,B', { date: '2026-03-11' });
    const listed = await service.list('securities', 'stockCode spreadTable exchangeTradedProduct structuredProduct');
    expect(listed.map((security) => Object.values(security).join(' '))).toEqual([
      '00001 A false false',
      '03001 D true false',
      '03002 B true false',
      '10001 E false true',
      '50001 E false true',
    ]);
    const check = (rest) =>
      service.get(`{ securityOrderCheck(order: { side: BUY, price: "15.01", ${rest} }) { allowed } }`);
    expect(await check('stockCode: "1"')).toEqual({ allowed: true });
    expect(await check('stockCode: "1", date: "2026-03-11"')).toEqual({ allowed: false });
    await expect(check('stockCode: "2"')).rejects.toThrow('The spread table of 00002');
    await expect(service.load('securities', 'stock_code,spread_table\n1,2')).rejects.toThrow('is not a spread table');
  });

  test.each([
    [
      'tick(price: "20", table: A) { size onTick below above }',
      { size: '0.01', onTick: true, below: '19.99', above: '20.02' },
    ],
    ['quotationRange(input: { table: A, bestBid: "19.89" }) { lowestBuy }', { lowestBuy: '18.9' }],
    ['settlementFee(input: { value: "1000000" }) { amount }', { amount: '42' }],
    [
      'widestOptionQuote(input: { series: "TCH400.00D6", liquidityLevel: 1, optionBid: 9, underlyingBid: 400, underlyingAsk: "400.2" }) { spread }',
      { spread: '0.6' },
    ],
    [
      'openingPrice(orders: [{ side: BUY, quantity: 10, price: 105 }, { side: SELL, quantity: 5, price: 100 }]) { price quantity remainders { quantity price } reading { confidence } }',
      { price: '105', quantity: 5, remainders: [{ quantity: 5, price: '105' }], reading: { confidence: 'ASSUMED' } },
    ],
    ['openingPrice(orders: []) { price }', null],
    ['openingRemainders(orders: [{ side: BUY, quantity: 1 }]) { fate }', [{ fate: 'INACTIVE' }]],
    [
      'auctionReplay(input: { series: "HSIH6", events: [{ at: "2026-03-10T09:14:00+08:00", action: CANCEL, orderId: "a" }] }) { steps { phase refusal { code } } }',
      { steps: [{ phase: 'OPEN_ALLOCATION', refusal: { code: 'PHASE_FORBIDS' } }] },
    ],
  ])('%s', async (query, expected) => {
    expect(await service.get(`{ ${query} }`)).toEqual(expected);
  });
});
