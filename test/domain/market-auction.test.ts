import fc from 'fast-check';
import { decimal } from '../../src/domain/decimal';
import { formatFixed } from '../../src/domain/fixed';
import { openAuction, rehearseAuction } from '../../src/domain/market/auction/requests';
import { instantAt } from '../../src/domain/time';
import { regimeOf } from '../support/domain';

const order = (side) => (quantity: number, price?: string | number | null) => ({
  side,
  quantity,
  price: price == null ? null : decimal(price),
});
const [buy, sell] = [order('BUY'), order('SELL')];
const brief = (found) => found && { price: formatFixed(found.price), quantity: found.quantity, rule: found.rule };
const open = (orders, previous?) => brief(openAuction(orders, previous == null ? null : decimal(previous)).opening);
const left = ({ remainders }) =>
  remainders.map(({ orderId, quantity, fate, price }) => [orderId, quantity, fate, price && formatFixed(price)]);

/** The rules as they are written, tried at every limit price, with the orders filled one by one. */
function bruteForce(orders, previous: number | null) {
  const book = orders.map(({ side, quantity, price }) => ({
    sign: side === 'BUY' ? 1 : -1,
    quantity,
    price: price?.toNumber() ?? null,
  }));
  const limits = (sign) => book.filter((o) => o.sign === sign && o.price !== null).map((o) => o.price);
  const [bid, ask] = [Math.max(...limits(1)), Math.min(...limits(-1))];
  let found = [...new Set([...limits(1), ...limits(-1)])]
    .filter((price) => price >= ask && price <= bid)
    .map((price) => {
      const eagerness = (o) => (o.price === null ? 1e6 : o.sign * (o.price - price));
      const queues = [1, -1].map((sign) =>
        book.filter((o) => o.sign === sign && eagerness(o) >= 0).sort((a, b) => eagerness(b) - eagerness(a)),
      );
      const [b, a] = queues.map((queue) => queue.reduce((sum, o) => sum + o.quantity, 0));
      const unfilled = queues.flatMap((queue) => {
        let room = Math.min(b, a);
        return queue.filter((o) => (room -= o.quantity) < 0);
      });
      return { price, b, a, fair: !unfilled.some((o) => o.price !== null && eagerness(o) > 0) };
    });
  let rule = 'ONLY_CANDIDATE';
  for (const [name, score] of Object.entries({
    NO_BETTER_ORDER_LEFT: (c) => Number(c.fair),
    MOST_MATCHED: (c) => Math.min(c.b, c.a),
    LEAST_IMBALANCE: (c) => -Math.abs(c.b - c.a),
    HIGHEST_CROSSED: (c) => Math.max(c.b, c.a),
    NEAREST_PREVIOUS_PRICE: (c) => (previous === null ? 0 : -Math.abs(c.price - previous)),
    HIGHEST_PRICE: (c) => c.price,
  })) {
    if (found.length > 1) rule = name;
    const best = Math.max(...found.map(score));
    found = found.filter((c) => score(c) === best);
  }
  return found[0] ? { price: String(found[0].price), quantity: Math.min(found[0].b, found[0].a), rule } : null;
}

const anyPrice = fc.option(fc.integer({ min: 100, max: 109 }));
const anyOrder = fc
  .tuple(fc.boolean(), fc.integer({ min: 1, max: 4 }), anyPrice)
  .map(([buys, quantity, price]) => (buys ? buy : sell)(quantity, price));

describe('the opening price', () => {
  const HKEX_BOOK = [
    buy(200, '24.05'),
    buy(1000, '24.00'),
    buy(400, '23.95'),
    sell(400, '23.95'),
    sell(600, '24.00'),
    sell(800, '24.05'),
  ];

  test("HKEX's example opens at 24.00 for 1,000, and at 23.95 for 1,400 with an auction sell", () => {
    expect(open(HKEX_BOOK)).toMatchObject({ price: '24', quantity: 1000 });
    expect(open([...HKEX_BOOK, sell(1000)])).toMatchObject({ price: '23.95', quantity: 1400 });
  });

  test('a buy of 10 at 105 and a sell of 5 at 100 open at 105', () => {
    expect(open([buy(10, 105), sell(5, 100)], 100)).toEqual({
      price: '105',
      quantity: 5,
      rule: 'NO_BETTER_ORDER_LEFT',
    });
  });

  test('a tie goes to the price nearest the previous one, and then to the highest', () => {
    const book = [buy(5, 104), sell(5, 100)];
    expect(open(book, 101)).toMatchObject({ price: '100', rule: 'NEAREST_PREVIOUS_PRICE' });
    expect(open(book, 102)).toMatchObject({ price: '104', rule: 'HIGHEST_PRICE' });
    expect(open(book)).toMatchObject({ price: '104', rule: 'HIGHEST_PRICE' });
  });

  test('auction orders match first, then the better price, then the earlier order', () => {
    const outcome = openAuction([...HKEX_BOOK, sell(1000), buy(100, '24.00')]);
    expect(outcome.opening.matches.map((match) => Object.values(match))).toEqual([
      ['0', '6', 200],
      ['1', '6', 800],
      ['1', '3', 200],
      ['7', '3', 100],
      ['2', '3', 100],
    ]);
    expect(left(outcome)).toEqual([
      ['2', 300, 'STAYS', '23.95'],
      ['4', 600, 'STAYS', '24'],
      ['5', 800, 'STAYS', '24.05'],
    ]);
  });

  test("an auction order that is left takes the opening price, or its side's best, or goes inactive", () => {
    expect(left(openAuction([buy(9), buy(1, 100), sell(4, 100)]))[0]).toEqual([
      '0',
      5,
      'CONVERTED_AT_OPENING_PRICE',
      '100',
    ]);
    const uncrossed = openAuction([buy(2), sell(3), buy(1, 98), buy(1, 99)]);
    expect(uncrossed.opening).toBeNull();
    expect(left(uncrossed).slice(0, 2)).toEqual([
      ['0', 2, 'CONVERTED_AT_BEST_PRICE', '99'],
      ['1', 3, 'INACTIVE', null],
    ]);
  });

  test('it agrees with a brute-force search, and loses no contract', () => {
    fc.assert(
      fc.property(fc.array(anyOrder, { maxLength: 16, size: 'max' }), anyPrice, (orders, previous) => {
        const expected = bruteForce(orders, previous);
        expect(open(orders, previous)).toEqual(expected);
        const { opening, remainders } = openAuction(orders);
        const total = (items) => items.reduce((sum, { quantity }) => sum + quantity, 0);
        expect(total(opening?.matches ?? [])).toBe(expected?.quantity ?? 0);
        expect(total(remainders)).toBe(total(orders) - 2 * (expected?.quantity ?? 0));
      }),
      { numRuns: 3000 },
    );
  });

  test.each([
    [[buy(1, 0)], 'must be above 0'],
    [[buy(1, '1.0000000000000000000000000000000001')], 'is too long'],
    [[buy(1, '1e30')], 'is too large'],
    [[buy(0, 1)], 'A quantity is a whole number'],
    [[buy(2 ** 31 - 1, 1), buy(1)], 'add up to more than'],
    [[{ ...buy(1), id: '1' }, buy(1)], 'Two orders have the id "1"'],
  ])('bad orders are refused: %#', (orders, message) => {
    expect(() => openAuction(orders)).toThrow(message);
  });
});

describe('a replay', () => {
  const regime = regimeOf();
  const at = (time: string) => instantAt('2026-03-10', time);
  const enter = (time, orderId, terms) => ({ at: at(time), action: 'ENTER', orderId, ...terms });
  const amend = (time, orderId, terms) => ({ at: at(time), action: 'AMEND', orderId, ...terms });
  const cancel = (time, orderId) => ({ at: at(time), action: 'CANCEL', orderId });
  const replay = (events, rest = {}) => rehearseAuction(regime, { series: 'HSIH6', events, ...rest });

  test('each phase takes only its own actions, up to the given cut-offs', () => {
    const { steps, opening } = replay(
      [
        enter('08:44:59', 'early', buy(1, 100)),
        enter('08:45', 'b', buy(10, 105)),
        enter('08:46', 'b', buy(1, 105)),
        enter('08:47', 'odd', sell(1, '100.5')),
        cancel('08:48', 'odd'),
        enter('09:09:29', 's', sell(5, 100)),
        enter('09:09:30', 'late', sell(5, 100)),
        amend('09:10', 's', { quantity: 1 }),
        cancel('09:11', 's'),
        enter('09:12:09', 'a', sell(20)),
        enter('09:12:10', 'later', buy(20)),
      ],
      { preOpeningEnd: at('09:09:30'), allocationEnd: at('09:12:10') },
    );
    expect(steps.map(({ phase, refusal, indicative }) => [phase, refusal?.code, brief(indicative)?.price])).toEqual([
      ['CLOSED', 'PHASE_FORBIDS', undefined],
      ['PRE_OPENING', undefined, undefined],
      ['PRE_OPENING', 'DUPLICATE_ORDER', undefined],
      ['PRE_OPENING', 'OFF_TICK', undefined],
      ['PRE_OPENING', 'UNKNOWN_ORDER', undefined],
      ['PRE_OPENING', undefined, '105'],
      ['PRE_OPEN_ALLOCATION', 'PHASE_FORBIDS', '105'],
      ['PRE_OPEN_ALLOCATION', 'PHASE_FORBIDS', '105'],
      ['PRE_OPEN_ALLOCATION', 'PHASE_FORBIDS', '105'],
      ['PRE_OPEN_ALLOCATION', undefined, '100'],
      ['OPEN_ALLOCATION', 'PHASE_FORBIDS', '100'],
    ]);
    expect(opening.matches).toEqual([{ buyOrderId: 'b', sellOrderId: 'a', quantity: 10 }]);
  });

  test.each([
    [4, 'first'],
    [6, 'second'],
  ])('an order of 5 amended to %i leaves the %s at the front', (quantity, front) => {
    const events = [
      enter('12:30', 'first', buy(5, 100)),
      enter('12:31', 'second', buy(5, 100)),
      amend('12:32', 'first', { quantity }),
      enter('12:33', 's', sell(1, 100)),
    ];
    expect(replay(events).opening.matches[0].buyOrderId).toBe(front);
  });

  test('a seed gives the same cut-offs each time, within their windows', () => {
    const drawn = (seed) => replay([enter('09:00', 'b', buy(1))], { seed });
    const draws = [-1, 0, 1, 2, 3, 2 ** 31 - 1].map(drawn);
    expect(drawn(2)).toEqual(draws[3]);
    expect(new Set(draws.map(({ preOpeningEnd }) => preOpeningEnd.getTime())).size).toBe(6);
    for (const { preOpeningEnd, allocationEnd } of draws) {
      expect(preOpeningEnd >= at('09:09') && preOpeningEnd <= at('09:10')).toBe(true);
      expect(allocationEnd >= at('09:12') && allocationEnd <= at('09:13')).toBe(true);
    }
  });

  test('each indicative price is that of a brute-force search of the book so far', () => {
    const anyStep = fc.tuple(fc.constantFrom(...'abcdefgh'), anyOrder, fc.boolean());
    fc.assert(
      fc.property(fc.array(anyStep, { minLength: 1, maxLength: 30, size: 'max' }), (script) => {
        const book = new Map();
        const expected = [];
        const events = script.map(([id, terms, cancels]) => {
          const old = book.get(id);
          const change = { quantity: terms.quantity, price: old?.price && (terms.price ?? old.price) };
          if (old && cancels) book.delete(id);
          else book.set(id, old ? { ...old, ...change } : terms);
          expected.push(bruteForce([...book.values()], null));
          return !old ? enter('09:00', id, terms) : cancels ? cancel('09:00', id) : amend('09:00', id, change);
        });
        expect(replay(events).steps.map(({ indicative }) => brief(indicative))).toEqual(expected);
      }),
      { numRuns: 300 },
    );
  });

  test('a rehearsal that could not happen is refused', () => {
    const entry = enter('09:00', 'b', buy(1));
    expect(() => replay([entry], { preOpeningEnd: at('09:11') })).toThrow('This cut-off falls from');
    expect(() => replay([entry, cancel('08:59', 'b')])).toThrow('Give events in time order');
    expect(() => replay([entry, cancel('09:15', 'b')])).toThrow('is not before the open');
    expect(() => replay([entry], { series: 'HSI26000C6' })).toThrow('has no pre-market opening');
  });
});

test('a book of more than 200,000 orders is refused', () => {
  const orders = new Array(200_001).fill({ side: 'BUY', quantity: 1 });
  expect(() => openAuction(orders)).toThrow('An auction may have 200,000 orders, not 200,001.');
});
