import fc from 'fast-check';
import { Lineage, type RootMove } from '../../src/domain/adjustments/lineage';
import { previewAdjustment } from '../../src/domain/adjustments/terms';
import { decimal } from '../../src/domain/decimal';
import { replay, type Execution } from '../../src/domain/fills';
import { isFlat } from '../../src/domain/positions';
import { rulebookOf, structureOf } from '../support/domain';

const rules = rulebookOf().data.adjustments;

function preview(event: object, prices = ['50'], contractSize = '1000') {
  const json = JSON.stringify({ ...event, prices, contractSize });
  const request = JSON.parse(json, (_key, value) => (typeof value === 'object' ? value : decimal(value)));
  return previewAdjustment(request, rules, '2026-03-10');
}
const termsOf = (...args: Parameters<typeof preview>) =>
  preview(...args).terms.map(({ price, contractSize }) => `${price} ${contractSize}`);

describe('the ratio', () => {
  test.each([
    ['a published bonus of 1 for 10', { bonusIssue: { newShares: 1, heldShares: 10 } }, '0.9091'],
    ['a published bonus of 1 for 5', { bonusIssue: { newShares: 1, heldShares: 5 } }, '0.8333'],
    ['a published consolidation of 5 into 1', { split: { oldShares: 5, newShares: 1 } }, '5'],
    // (15.88 - 0.32) / 15.88
    ['a published dividend', { specialDividend: { amount: 0.32, close: 15.88, announcementClose: 15.88 } }, '0.9798'],
    ['a dividend of exactly 2%', { specialDividend: { amount: 1, close: 80, announcementClose: 50 } }, '0.9875'],
    [
      'a dividend beside an ordinary one',
      { specialDividend: { amount: 2, ordinaryDividend: 1, close: 41, announcementClose: 40 } },
      '0.95',
    ],
    ['rights at a discount', { rightsIssue: { newShares: 1, heldShares: 4, subscriptionPrice: 6, close: 10 } }, '0.92'],
    ['warrants', { bonusWarrants: { value: 0.5, ordinaryDividend: 1, close: 21 } }, '0.975'],
    ['a merger for shares', { merger: { heldShares: 3, newShares: 2 } }, '1.5'],
    ['a merger with cash', { merger: { heldShares: 2, newShares: 3, cash: 10, close: 20 } }, '0.5'],
    ['a merger of one for one', { merger: { heldShares: 1, newShares: 1 } }, '1'],
    ['a spin-off', { spinOff: { sharePrice: 30, entitlementValue: 10 } }, '0.75'],
    ['a half, which rounds up', { split: { oldShares: 1, newShares: 32 } }, '0.0313'],
    ['a published ratio', { publishedRatio: 0.9612 }, '0.9612'],
  ])('of %s', (_name, event, expected) => {
    const { adjusted, ratio } = preview(event);
    expect([adjusted, ratio.toFixed()]).toEqual([true, expected]);
  });

  test.each([
    ['rights at the close', { rightsIssue: { newShares: 1, heldShares: 4, subscriptionPrice: 10, close: 10 } }],
    ['rights above it', { rightsIssue: { newShares: 1, heldShares: 4, subscriptionPrice: 12, close: 10 } }],
    [
      'a dividend under 2% on announcement day',
      { specialDividend: { amount: 1, close: 20, announcementClose: 50.01 } },
    ],
    ['an ordinary dividend', { ordinaryDividend: { amount: 5 } }],
  ])('is 1 for %s', (_name, event) => {
    expect(preview(event)).toMatchObject({ adjusted: false, ratio: decimal(1) });
    expect(termsOf(event, ['47.505'])).toEqual(['47.505 1000']);
  });

  test.each([
    [{}, /Give one event/],
    [{ publishedRatio: 0.5, split: { oldShares: 1, newShares: 2 } }, /not both/],
    [{ publishedRatio: 0 }, /above 0/],
    [{ split: { oldShares: 1, newShares: 0 } }, /newShares must be above 0/],
    [{ split: { oldShares: 1, newShares: 100_000 } }, /comes to 0/],
    [{ bonusWarrants: { value: 5, ordinaryDividend: 5, close: 10 } }, /as much as the close/],
    [{ bonusWarrants: { value: 1, ordinaryDividend: -1, close: 10 } }, /above 0/],
    [{ merger: { heldShares: 1, newShares: 1, cash: 5 } }, /needs the close/],
    [{ spinOff: { sharePrice: 5 } }, /Give both/],
    [{ spinOff: {} }, /needs the spin-off's prices/],
  ])('is refused for %j', (event, cause) => {
    expect(() => preview(event)).toThrow(cause);
  });

  test('says which formulas are assumed', () => {
    expect(preview({ spinOff: { publishedRatio: 0.5 } }).rule.confidence).toBe('assumed');
    expect(preview({ split: { oldShares: 1, newShares: 2 } }).rule.confidence).toBe('primary');
  });
});

describe('the terms', () => {
  test('each strike gets its own size', () => {
    expect(termsOf({ publishedRatio: 0.9091 }, ['47.50', '50'])).toEqual(['43.18 1100.0463', '45.46 1099.868']);
    expect(termsOf({ split: { oldShares: 5, newShares: 1 } })).toEqual(['250 200']);
  });

  test("below a spin-off's floor the price falls further, but the size does not grow", () => {
    expect(termsOf({ spinOff: { publishedRatio: 0.05 } })).toEqual(['2.5 10000']);
    expect(termsOf({ spinOff: { publishedRatio: 0.05, floor: 0.04 } })).toEqual(['2.5 20000']);
  });

  test('a contract keeps its value, within the rounding of its size', () => {
    const [ratios, cents] = [fc.integer({ min: 1, max: 500_000 }), fc.integer({ min: 1, max: 200_000 })];
    fc.assert(
      fc.property(ratios, cents, fc.integer({ min: 1, max: 100_000 }), (ratio, strike, size) => {
        const old = decimal(strike).div(100);
        const [{ price, contractSize }] = preview(
          { publishedRatio: ratio / 10_000 },
          [old.toFixed()],
          String(size),
        ).terms;
        const drift = price.times(contractSize).minus(old.times(size)).abs();
        expect(drift.lte(price.times('0.00005'))).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('a replay', () => {
  const day = (date: number) => new Date(Date.UTC(2026, 2, date));
  const move = (date: number, from: string, to: string, ratio: string): RootMove => ({
    id: date,
    at: day(date),
    kind: 'OPTIONS',
    from,
    to,
    ratio: decimal(ratio),
  });
  const trade = (date: number, series: string, net: number): Execution => ({
    account: 'A',
    series,
    side: net > 0 ? 'BUY' : 'SELL',
    quantity: Math.abs(net),
    effect: 'OPEN',
    executedAt: day(date),
  });
  const held = (moves: RootMove[], executions: Execution[]) => {
    const ledger = { opening: [], executions, lineage: new Lineage(moves), openedAt: new Map() };
    const positions = [...replay(ledger, structureOf({})).values()].filter((position) => !isFlat(position));
    return Object.fromEntries(positions.map(({ series, long, short }) => [series, [long, short]]));
  };

  test('moves only what was executed before the move, and only its kind', () => {
    const fills = [trade(9, 'TCH40L2026', 5), trade(10, 'TCH40L2026', -2), trade(9, 'TCHZ2026', 1)];
    expect(held([move(10, 'TCH', 'TCA', '0.5')], fills)).toEqual({
      TCA20L2026: [5, 0],
      TCH40L2026: [0, 2],
      TCHZ2026: [1, 0],
    });
  });

  test('keeps both sides of strikes that round to one', () => {
    const fills = [trade(9, 'TCH10L2026', 5), trade(9, 'TCH10.02L2026', -3)];
    expect(held([move(10, 'TCH', 'TCA', '0.2')], fills)).toEqual({ TCA2L2026: [5, 3] });
  });

  test("moves each series once where one's new strike is another's old", () => {
    const fills = [trade(9, 'TCA40L2026', 5), trade(9, 'TCA20L2026', 3)];
    expect(held([move(10, 'TCA', 'TCA', '0.5')], fills)).toEqual({ TCA20L2026: [5, 0], TCA10L2026: [3, 0] });
  });
});
