import fc from 'fast-check';
import { decimal } from '../../src/domain/decimal';
import { formatFixed } from '../../src/domain/fixed';
import { COMPONENTS, inCents, type Margin } from '../../src/domain/margin/components';
import { MarginModel } from '../../src/domain/margin/model';
import { GrossPool, grossMargin, NetPool, netMargin } from '../../src/domain/margin/pools';
import { parseSeriesName, seriesKey } from '../../src/domain/series';
import type { MadeUpCommodity, MadeUpFile } from '../../src/files/risk-parameters/writer';
import { rulebookOf, stockClass } from '../support/domain';
import { linearLosses, readRiskFile, riskFile } from '../support/risk-file';

// Every risk parameter here is made up, but for the rates of CME's example.
const DATE = '2026-03-10';
const rulebook = rulebookOf({ classes: [stockClass('TCH', 'OPTIONS', 50_000), stockClass('TCH', 'FUTURES', 5000)] });

async function modelOf(commodities: MadeUpCommodity[], rest: Partial<MadeUpFile> = {}, rates = new Map()) {
  const { parameters, problems } = await readRiskFile(riskFile({ date: DATE, commodities, ...rest }));
  expect(problems).toEqual([]);
  return new MarginModel(parameters!, rulebook, DATE, rates);
}

const key = (name: string) => seriesKey(parseSeriesName(name, DATE));
const held = (nets: Record<string, number>) =>
  Object.entries(nets).map(([name, net]) => ({ series: key(name), long: Math.max(net, 0), short: Math.max(-net, 0) }));
const future = (name: string, range: number, rest = {}) => ({ name, losses: linearLosses(range), ...rest });
const totalOf = ({ total }: Margin) => (total === null ? null : inCents(total).toNumber());

/** The components of each commodity that are not zero. */
const partsOf = ({ commodities }: Margin) =>
  Object.fromEntries(
    commodities.map((part) => [
      part.commodity,
      Object.fromEntries(COMPONENTS.filter((name) => part[name]).map((name) => [name, inCents(part[name]).toNumber()])),
    ]),
  );

const CALL = [-300, 500, -2000, -1200, 900, 1700, -4200, -3500, 1900, 2500, -6800, -6300, 2500, 2900, -5600, 900];
const FAR = [-5, 5, -10, 0, 0, 10, -30, -5, 5, 10, -60, -20, 10, 10, -90, 3];
const HSI: MadeUpCommodity = {
  code: 'HSI',
  spreads: [{ rate: 2000 }],
  shortOptionRate: 1000,
  shortOptionMethod: 1,
  series: [
    ...['HSIH6', 'HSIJ6', 'HSIM6'].map((name) => future(name, 9000)),
    future('MHIH6', 1800),
    future('MHIJ6', 1800),
    { name: 'HSI26000C6', losses: CALL, delta: '0.5', price: 50 },
    { name: 'HSI26000C6W13', losses: CALL.map((loss) => loss / 2), delta: '0.25', price: 90 },
    { name: 'PHS26000C6', losses: CALL, delta: '0.5', price: 70, futuresMonth: 202604 },
    { name: 'HSI32000C6', losses: FAR, delta: '0', price: 1 },
    { name: 'HSI20000O6', losses: FAR, delta: '0', price: 1 },
    { name: 'MHI32000C6', losses: FAR, delta: '0', price: 0 },
  ],
};

describe('scan risk and spreads', () => {
  test('a calendar spread has no scan risk, and is charged for the smaller side', async () => {
    const [model, positions] = [await modelOf([HSI]), held({ HSIH6: 5, HSIJ6: -2, HSIM6: -1 })];
    expect(partsOf(netMargin(positions, model)).HSI).toEqual({ scanRisk: 18_000, spreadCharge: 6000, margin: 24_000 });
    expect(partsOf(grossMargin(positions, model)).HSI).toEqual({ scanRisk: 72_000, margin: 72_000 });
  });

  test('the risk exponent scales the arrays and every rate', async () => {
    const spotMonths = [{ month: 202603, inSpreads: 30, outright: 70 }];
    const model = await modelOf([{ ...HSI, riskExponent: 2, spotMonths }]);
    expect(totalOf(netMargin(held({ HSIH6: 2, HSIJ6: -1 }), model))).toBe((9000 + 2000 + 30 + 70) * 100);
    expect(totalOf(netMargin(held({ HSI32000C6: -1 }), model))).toBe(100_000);
  });

  test('five minis offset one standard contract, unless a record B says otherwise', async () => {
    const model = await modelOf([HSI]);
    expect(totalOf(netMargin(held({ HSIH6: 1, MHIH6: -5 }), model))).toBe(0);
    expect(totalOf(netMargin(held({ HSIH6: 1, MHIJ6: -3 }), model))).toBe(3600 + 0.6 * 2000);
    const series = [future('HSIH6', 9000), future('MHIJ6', 1800, { deltaScaling: '0.25' })];
    expect(totalOf(netMargin(held({ HSIH6: 1, MHIJ6: -3 }), await modelOf([{ ...HSI, series }])))).toBe(3600 + 1500);
  });

  test('spreads use up delta in order of priority, across tiers and at their ratios', async () => {
    const model = await modelOf([
      {
        ...HSI,
        tiers: [
          [202603, 202604],
          [202605, 202612],
        ],
        // prettier-ignore
        spreads: [{ priority: 2, rate: 500, legs: [[1, 1, 'A'], [2, 2, 'B']] }, { priority: 1, rate: 100 }],
      },
    ]);
    // 4 spreads within tier 1 leave 6 there. Tier 2's 9 then make 4.5 spreads of one against two.
    for (const sign of [1, -1]) {
      const margin = netMargin(held({ HSIH6: 10 * sign, HSIJ6: -4 * sign, HSIM6: -9 * sign }), model);
      expect(partsOf(margin).HSI).toEqual({ scanRisk: 27_000, spreadCharge: 400 + 2250, margin: 29_650 });
    }
    expect(partsOf(netMargin(held({ HSIH6: 1, HSIM6: 2 }), model)).HSI).toEqual({ scanRisk: 27_000, margin: 27_000 });
  });

  test('spot delta pays one rate in spreads and another outright, and only outright when gross', async () => {
    const model = await modelOf([{ ...HSI, spotMonths: [{ month: 202603, inSpreads: 30, outright: 70 }] }]);
    const positions = held({ HSIH6: -5, HSIJ6: 2 });
    expect(partsOf(netMargin(positions, model)).HSI).toMatchObject({ spotCharge: 2 * 30 + 3 * 70, margin: 31_270 });
    expect(partsOf(grossMargin(positions, model)).HSI).toEqual({ scanRisk: 63_000, spotCharge: 350, margin: 63_350 });
  });

  test("a weekly has its own array, and an option on futures has its delta in the future's month", async () => {
    const model = await modelOf([HSI]);
    expect(totalOf(netMargin(held({ HSI26000C6W13: -1 }), model))).toBe(3400);
    expect(partsOf(netMargin(held({ PHS26000C6: 1, HSI26000C6: -1 }), model)).HSI).toEqual({
      spreadCharge: 1000,
      margin: 1000,
    });
  });
});

describe('options', () => {
  test.each([
    [1, 3000],
    [2, 5000],
    [undefined, 5000],
  ] as const)('with method %s, 3 short calls and 2 short puts need at least %d', async (shortOptionMethod, margin) => {
    const model = await modelOf([{ ...HSI, shortOptionMethod }]);
    const parts = partsOf(netMargin(held({ HSI32000C6: -3, HSI20000O6: -2 }), model));
    expect(parts.HSI).toEqual({ scanRisk: 450, shortOptionTopUp: margin - 450, margin });
  });

  test('a short mini option counts for a fifth of the minimum', async () => {
    expect(totalOf(netMargin(held({ MHI32000C6: -1 }), await modelOf([HSI])))).toBe(200);
  });

  test('long options alone need no more than their value, but a future beside them lifts the cap', async () => {
    const model = await modelOf([HSI]);
    const capped = { scanRisk: 5800, longOptionRelief: 800, margin: 2 * 50 * 50 };
    expect(partsOf(netMargin(held({ HSI26000C6: 2 }), model)).HSI).toEqual(capped);
    expect(totalOf(netMargin(held({ HSI26000C6: 2, MHIH6: 1 }), model))).toBe(5800 + 1800);
    expect(totalOf(grossMargin(held({ HSI26000C6: 2, MHIH6: 1 }), model))).toBe(5000 + 1800);
  });
});

describe('credits', () => {
  const credit = (percent: string, a: [string, number], b: [string, number], priority?: number) =>
    ({ percent, priority, legs: [[...a, 'A'] as const, [...b, 'B'] as const] }) as const;
  const single = (code: string, range: number) => ({ code, series: [future(`${code}H6`, range)] });

  test("CME's example: 2 corn at 1,750 against 1 soybean at 2,500, with a credit of 55%, is 2,700", async () => {
    const credits = [credit('55', ['CRN', 2], ['SOY', 1])];
    const model = await modelOf([single('CRN', 1750), single('SOY', 2500)], { credits });
    expect(totalOf(netMargin(held({ CRNH6: 2, SOYH6: -1 }), model))).toBe(2700);
    expect(totalOf(netMargin(held({ CRNH6: -2, SOYH6: 1 }), model))).toBe(2700);
    expect(totalOf(netMargin(held({ CRNH6: 2, SOYH6: 1 }), model))).toBe(6000);
    expect(totalOf(grossMargin(held({ CRNH6: 2, SOYH6: -1 }), model))).toBe(6000);
  });

  test('a later priority gets only the delta that an earlier one left', async () => {
    const credits = [credit('20', ['HSI', 1], ['HTI', 1], 2), credit('50', ['HHI', 1], ['HSI', 1], 1)];
    const model = await modelOf([HSI, single('HHI', 3000), single('HTI', 1500)], { credits });
    expect(partsOf(netMargin(held({ HSIH6: 3, HHIH6: -2, HTIH6: -4 }), model))).toMatchObject({
      HSI: { credit: 2 * 4500 + 1800 },
      HHI: { credit: 2 * 1500 },
      HTI: { credit: 300 },
    });
  });

  test('only price risk earns credit, not that of volatility or time', async () => {
    const model = await modelOf([HSI, single('HHI', 3000)], { credits: [credit('50', ['HSI', 1], ['HHI', 1])] });
    // Short 2 calls: scenario 11 loses 13,600 and its pair 12,600, and scenarios 1 and 2 average -200.
    expect(partsOf(netMargin(held({ HSI26000C6: -2, HHIH6: 1 }), model)).HSI).toEqual({
      scanRisk: 13_600,
      credit: (13_100 + 200) / 2,
      margin: 6950,
    });
  });
});

describe('currencies and gaps', () => {
  const CUS = {
    code: 'CUS',
    currency: 'CNH',
    series: [future('CUSH6', 12_000), { name: 'CUS6.90C6', losses: CALL, delta: '0.5', price: 150 }],
  };

  test("margin is converted at the given rate or else the file's, and only the total is rounded", async () => {
    const rates = { CNH: '1.083333' };
    const positions = held({ 'CUS6.90C6': 1 });
    const margin = netMargin(positions, await modelOf([CUS], { rates }));
    expect([formatFixed(margin.total!), totalOf(margin)]).toEqual(['1624.9995', 1625]);
    const given = new Map([['CNH', decimal('1.1')]]);
    expect(totalOf(netMargin(positions, await modelOf([CUS], { rates }, given)))).toBe(1650);
  });

  test.each([netMargin, grossMargin])('%p is unknown without a rate or an array', async (marginOf) => {
    const model = await modelOf([HSI, CUS]);
    expect(marginOf(held({ CUSH6: 1, HSIH6: 1 }), model)).toMatchObject({ total: null, missingRates: ['CNH'] });
    const margin = marginOf([...held({ HSIH6: 1, HSIZ6: 1, 'ZZZ10.00C6': 1 }), ...held({ HSIZ6: -1 })], model);
    expect(margin).toMatchObject({ total: null, missingSeries: ['HSIZ2026', 'ZZZ10C2026'] });
    expect(formatFixed(margin.known)).toBe('9000');
  });

  test('stock options are left out, and stock futures are not', async () => {
    const model = await modelOf([{ code: 'TCH', series: [future('TCHH6', 600)] }]);
    expect(totalOf(netMargin(held({ 'TCH400.00C6': -9, TCHH6: 2 }), model))).toBe(1200);
  });

  test('sums beyond the range of a float stay exact', async () => {
    const model = await modelOf([{ code: 'HSI', series: [future('HSIH6', 99_999)] }]);
    const positions = Array.from({ length: 1001 }, () => held({ HSIH6: 2 ** 31 - 1 })).flat();
    expect(formatFixed(netMargin(positions, model).known)).toBe(String(1001n * (2n ** 31n - 1n) * 99_999n));
  });
});

describe('for any positions', () => {
  let model: MarginModel;
  beforeAll(async () => {
    const spotMonths = [{ month: 202603, inSpreads: 30, outright: 70 }];
    const legs = [['HSI', 1, 'A'] as const, ['HHI', 3, 'B'] as const];
    const commodities = [
      { ...HSI, spotMonths },
      { code: 'HHI', series: [future('HHIH6', 3000)] },
    ];
    model = await modelOf(commodities, { credits: [{ percent: '60', legs }] });
  });
  const series = fc.constantFrom(...[...HSI.series.map(({ name }) => name), 'HHIH6', 'HHIZ6'].map(key));
  const positions = fc.array(fc.record({ series, long: fc.nat(50), short: fc.nat(50) }), { maxLength: 12 });
  const scanOf = ({ commodities }: Margin) => commodities.reduce((sum, { scanRisk }) => sum + scanRisk, 0n);

  test("a portfolio's scan risk never exceeds the sum of its legs'", () => {
    fc.assert(
      fc.property(positions, (legs) => {
        const apart = legs.reduce((sum, leg) => sum + scanOf(netMargin([leg], model)), 0n);
        expect(scanOf(netMargin(legs, model))).toBeLessThanOrEqual(apart);
      }),
    );
  });

  test('splitting positions over omnibus accounts changes neither the gross margin nor the net pool', () => {
    fc.assert(
      fc.property(positions, fc.nat(50), fc.nat(50), (whole, longs, shorts) => {
        const first = whole.map((one) => ({
          ...one,
          long: Math.min(one.long, longs),
          short: Math.min(one.short, shorts),
        }));
        const second = whole.map((one) => ({
          ...one,
          long: Math.max(one.long - longs, 0),
          short: Math.max(one.short - shorts, 0),
        }));
        expect(grossMargin(first, model).known + grossMargin(second, model).known).toBe(
          grossMargin(whole, model).known,
        );
        expect(netMargin([...second, ...first], model)).toEqual(netMargin(whole, model));
      }),
    );
  });

  test('a pool that positions have passed through is as if they had never been in it', () => {
    fc.assert(
      fc.property(positions, positions, (kept, gone) => {
        for (const [Pool, afresh] of [[NetPool, netMargin] as const, [GrossPool, grossMargin] as const]) {
          const pool = new Pool(model);
          for (const position of [...gone, ...kept]) pool.move(position);
          for (const { series, long, short } of gone) pool.move({ series, long: -long, short: -short });
          expect(pool.margin()).toEqual(afresh(kept, model));
        }
      }),
    );
  });
});
