import { decimal } from '../../src/domain/decimal';
import { settlementFee } from '../../src/domain/market/securities/fees';
import { widestOptionQuote } from '../../src/domain/market/securities/option-quotes';
import { checkSecurityOrder } from '../../src/domain/market/securities/orders';
import { quotationRange } from '../../src/domain/market/securities/quotation';
import { Spreads, usualTerms } from '../../src/domain/market/securities/spreads';
import { rulebookOf } from '../support/domain';

const rulebook = rulebookOf();
const [ORIGINAL, PHASE_1, PHASE_2] = ['2025-08-01', '2025-08-04', '2026-08-03'];
const decimals = (prices) => Object.fromEntries(Object.entries(prices).map(([name, price]) => [name, decimal(price)]));
const text = (value) => JSON.parse(JSON.stringify(value));
const tick = (table, price, date = PHASE_1) => text(new Spreads(rulebook, table, date).tickAt(decimal(price)));

describe('spread tables', () => {
  test.each([
    ['0.25', '0.001', '0.001', '0.001'],
    ['0.5', '0.005', '0.005', '0.005'],
    ['10', '0.01', '0.01', '0.005'],
    ['20', '0.02', '0.01', '0.01'],
    ['50', '0.05', '0.02', '0.02'],
    ['100', '0.05', '0.05', '0.05'],
    ['200', '0.1', '0.1', '0.1'],
    ['500', '0.2', '0.2', '0.2'],
    ['1000', '0.5', '0.5', '0.5'],
    ['2000', '1', '1', '1'],
    ['5000', '2', '2', '2'],
    ['9995', '5', '5', '5'],
  ])('up to %s, table A goes from %s to %s to %s, and table E stays', (price, ...sizes) => {
    expect([ORIGINAL, PHASE_1, PHASE_2].map((date) => tick('A', price, date).size)).toEqual(sizes);
    expect(tick('E', price, PHASE_2).size).toBe(sizes[0]);
  });

  test('tables B and D have their own bands', () => {
    const sizes = [1, 5, 10, 20, 100, 200, 500, 1000, 2000, 9999].map((price) => tick('D', price).size);
    expect(sizes.join(' ')).toBe('0.001 0.002 0.005 0.01 0.02 0.05 0.1 0.2 0.5 1');
    expect(tick('B', '9999.95')).toMatchObject({ size: '0.05', onTick: true, above: null });
  });

  test("a price's neighbours may be in other bands", () => {
    expect(tick('A', '20')).toMatchObject({ onTick: true, below: '19.99', above: '20.02' });
    expect(tick('A', '20.01')).toMatchObject({ size: '0.02', onTick: false, below: '20', above: '20.02' });
    expect(tick('A', '0.01')).toMatchObject({ below: null, above: '0.011' });
  });

  test.each([
    ['A', '-1', PHASE_1, 'must be above 0'],
    ['A', '9995.01', PHASE_1, 'outside table A, which runs from 0.01 to 9995'],
    ['B', '0.45', PHASE_1, 'outside table B'],
    ['D', '1', '2020-05-29', 'Table D is not in force'],
    ['A', '1', '2017-12-29', 'The rules start on 2018-01-01'],
  ])('table %s refuses %s on %s', (table, price, date, message) => {
    expect(() => tick(table, price, date)).toThrow(message);
  });

  test.each(['[[1, 0.3]]', '[[1, x]]'])('a rule file may not give the bands %s', (bands) => {
    const entry = `{ from: 2027-01-04, value: { lowest: 0.3, bands: ${bands} }, confidence: assumed, source: Made up }`;
    expect(() => rulebookOf({ rules: `market: { spreadTables: { B: [${entry}] } }` })).toThrow('own.yaml line 1');
  });
});

describe('the quotation range', () => {
  test.each([
    ['A', PHASE_1, { bestBid: '19.89', bestAsk: '19.90' }, { lowestBuy: '18.9' }],
    ['A', PHASE_1, { bestBid: '0.495', bestAsk: '0.50' }, { highestSell: '0.74' }],
    ['A', PHASE_2, { bestBid: '0.495', bestAsk: '0.50' }, { highestSell: '0.62' }],
    // Five spreads of 0.02 and nineteen of 0.05.
    ['A', ORIGINAL, { bestBid: '19.88', bestAsk: '19.90' }, { lowestBuy: '19.4', highestSell: '20.95' }],
    ['D', '2023-03-17', { previousClose: '50' }, { lowestBuy: '49.52', highestSell: '50.48' }],
    ['D', '2023-03-20', { previousClose: '50' }, { lowestBuy: '48.26', highestSell: '51.74' }],
    ['A', PHASE_1, { previousClose: '1.005' }, { lowestBuy: '0.77', highestSell: '1.24' }],
    ['A', PHASE_1, { bestAsk: '3', previousClose: '2.9', dayLow: '2.8' }, { lowestBuy: '2.56', highestSell: '3.24' }],
    ['A', PHASE_1, { lastBid: '3', previousClose: '2.9' }, { buyReference: '2.9', sellReference: '3' }],
    ['A', PHASE_1, { bestBid: '0.012', bestAsk: '9990' }, { lowestBuy: '0.01', highestSell: '9995' }],
    ['A', PHASE_1, {}, { lowestBuy: null, highestSell: null }],
  ])('table %s on %s with %j gives %j', (table, date, quotes, expected) => {
    expect(text(quotationRange(rulebook, usualTerms(table), decimals(quotes), date))).toMatchObject(expected);
  });
});

describe('a securities order', () => {
  const MARKET = { bestBid: '19.89', bestAsk: '19.95', lastTrade: '19.9' };
  const check = (side, price, { type = 'LIMIT', market = MARKET, date = PHASE_1, table = 'A' } = {}) =>
    text(checkSecurityOrder(rulebook, usualTerms(table), { side, type, ...decimals({ price, ...market }) }, date));
  const reasons = (...order) => check(...order).reasons.map(({ code, nearestPrice }) => `${code} ${nearestPrice}`);

  test.each([
    ['BUY', '18.90', 'LIMIT', []],
    ['BUY', '18.89', 'LIMIT', ['OUTSIDE_QUOTATION_RANGE 18.9']],
    ['BUY', '19.95', 'LIMIT', []],
    ['BUY', '19.96', 'LIMIT', ['THROUGH_OPPOSITE_PRICE 19.95']],
    ['BUY', '20.08', 'ENHANCED_LIMIT', []],
    ['BUY', '20.11', 'ENHANCED_LIMIT', ['OFF_TICK 20.08', 'THROUGH_OPPOSITE_PRICE 20.08']],
    ['SELL', '19.79', 'ENHANCED_LIMIT', ['THROUGH_OPPOSITE_PRICE 19.8']],
    ['SELL', '20.01', 'LIMIT', ['OFF_TICK 20.02']],
    ['SELL', '20.96', 'LIMIT', ['OUTSIDE_QUOTATION_RANGE 20.94']],
  ])('%s at %s, %s: %j', (side, price, type, expected) => {
    expect(reasons(side, price, { type })).toEqual(expected);
  });

  test('nine times the nominal price is refused, and five times from November 2026 but for structured products', () => {
    const market = { previousClose: '0.9' };
    expect(reasons('BUY', '8.1', { market })).toEqual(['FAR_FROM_NOMINAL_PRICE 8.09']);
    expect(reasons('SELL', '0.1', { market })).toEqual(['FAR_FROM_NOMINAL_PRICE 0.101']);
    expect(reasons('BUY', '4.5', { market, date: '2026-10-30' })).toEqual([]);
    expect(reasons('BUY', '4.5', { market, date: '2026-11-02' })).toEqual(['FAR_FROM_NOMINAL_PRICE 4.495']);
    expect(reasons('BUY', '4.5', { market, date: '2026-11-02', table: 'E' })).toEqual([]);
  });

  test('the nominal price is the last trade, held within the bid and the ask', () => {
    const nominal = (lastTrade) => check('BUY', '19.9', { market: { ...MARKET, lastTrade } }).nominalPrice;
    expect(['19', '19.9', '21'].map(nominal)).toEqual(['19.89', '19.9', '19.95']);
  });

  test('with no market it says what it could not check', () => {
    expect(check('BUY', '1', { market: {} }).unchecked.map(({ check }) => check)).toEqual([
      'QUOTATION_RANGE',
      'ORDER_TYPE',
      'NOMINAL_PRICE',
    ]);
  });
});

test.each([
  ['2025-06-27', 10_000, {}, '2'],
  ['2025-06-27', 1_000_000, { qualifiedMarketMaking: true }, '20'],
  ['2025-06-27', 10_000_000, {}, '100'],
  ['2025-06-27', 10_000, { crossed: true }, '1'],
  ['2025-06-27', 10_000_000, { crossed: true }, '50'],
  ['2025-06-30', 12_345, {}, '0.52'],
  ['2025-06-30', 10_000_000, {}, '420'],
  ['2025-06-30', 10_000_000, { crossed: true }, '210'],
  ['2025-06-30', 10_000_000, { qualifiedMarketMaking: true }, '200'],
  ['2025-06-30', 10_000_000, { qualifiedMarketMaking: true, crossed: true }, '100'],
])('on %s the settlement fee on %d, %j, is %s', (date, value, kind, fee) => {
  expect(settlementFee(rulebook, { value: decimal(value), ...kind }, date).amount.toFixed()).toBe(fee);
});

describe("a market maker's widest quote", () => {
  const widest = (series, date, liquidityLevel, optionBid = 10, rules = rulebook) =>
    text(
      widestOptionQuote(
        rules,
        { series, liquidityLevel, ...decimals({ optionBid, underlyingBid: 30, underlyingAsk: '30.02' }) },
        date,
      ),
    );

  test.each([
    ['TCH30.00C6', '2026-03-24', 1, 0.5, 'NEAR', '0.05'],
    ['TCH30.00C6', '2026-03-25', 1, 0.25, 'EXPIRING', '0.05'],
    ['TCH30.00F6', '2026-03-10', 2, 10, 'NEAR', '0.08'],
    ['TCH30.00G6', '2026-03-31', 3, 10, 'NEAR', '0.14'],
    ['TCH30.00L6', '2026-03-10', 2, 10, 'QUARTER', '0.12'],
    ['TCH30.00C7', '2026-03-10', 3, 10, 'FAR', '0.4'],
  ])('%s on %s at level %i with a bid of %d is %s, and %s wide', (series, date, level, bid, term, spread) => {
    expect(widest(series, date, level, bid)).toMatchObject({ term, spread });
  });

  test('an override holds for its class, between its dates', () => {
    const rules = rulebookOf({
      rules: `market: { optionQuotes: { overrides: { TCH: { NEAR: [
        { from: 2026-03-10, value: [[0.1, 6], [0.1, 8], [0.2, 14]], confidence: assumed, source: Made up },
        { from: 2026-03-12, value: none, confidence: assumed, source: Made up } ] } } } }`,
    });
    const spreads = ['2026-03-09', '2026-03-10', '2026-03-12'].map(
      (date) => widest('TCH30.00D6', date, 1, 10, rules).spread,
    );
    expect(spreads).toEqual(['0.06', '0.12', '0.06']);
    expect(widest('HKB30.00D6', '2026-03-10', 1, 10, rules).overridden).toBe(false);
  });
});
