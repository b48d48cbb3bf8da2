import fc from 'fast-check';
import { Scope, SYSTEM } from '../../src/domain/access';
import { LimitSchedule } from '../../src/domain/limits/schedule';
import { ExposureSheet } from '../../src/domain/limits/sheet';
import { admitOrder } from '../../src/domain/orders/order';
import { Outlook } from '../../src/domain/orders/outlook';
import { NOTHING_RESERVED } from '../../src/domain/orders/prospect';
import { judgeOrders } from '../../src/domain/orders/verdict';
import { FLAT, positionKey } from '../../src/domain/positions';
import { bookOf, long, short, stockClass, type Scene } from '../support/domain';

/** A negative quantity sells. */
const order = (quantity: number, series: string, account = 'A', effect = 'OPEN') => ({
  account,
  series,
  side: quantity < 0 ? 'SELL' : 'BUY',
  quantity: Math.abs(quantity),
  effect,
});

const SCENE: Scene = {
  deltas: [
    ['HSI26000C6', '0.3'],
    ['HSI25000O6', '-0.7'],
    ['HSI40000C6', '0'],
  ],
  classes: [stockClass('TCH', 'OPTIONS', 20_000), stockClass('TCH', 'FUTURES', 10_000)],
  accounts: [
    { code: 'A', party: 'FUND' },
    { code: 'G', party: 'CLIENTS', kind: 'OMNIBUS_CLIENT' },
  ],
  controls: [
    ['MANAGER', 'FUND'],
    ['MANAGER', 'CLIENTS'],
  ],
};

function desk(scene: Scene = SCENE) {
  const { regime, structure } = bookOf([], scene);
  const judging = { regime, structure, schedule: new LimitSchedule(regime) };
  const scope = Scope.of(SYSTEM, structure);
  const admit = (request) => admitOrder(request, regime, scope);
  return (held, reservations, ...orders) => {
    const positions = held.map((position) => ({ ...position, series: regime.profileOfName(position.series).key }));
    const reserved = new Map();
    for (const { account, series, side, effect, quantity } of reservations.map(admit)) {
      const key = positionKey({ account, series });
      const holding = positions.find((position) => positionKey(position) === key) ?? FLAT;
      if (!reserved.has(key)) reserved.set(key, { account, series, ...holding, ...NOTHING_RESERVED });
      reserved.get(key)[`${side.toLowerCase()}To${effect === 'OPEN' ? 'Open' : 'Close'}`] += quantity;
    }
    const exposures = [...ExposureSheet.of(positions, judging)];
    const outlook = new Outlook({ exposures, positions, reserved: [...reserved.values()] }, judging);
    const verdict = judgeOrders(orders.map(admit), outlook, judging, scope);
    return { ...verdict, allowed: verdict.reasons.length === 0 };
  };
}

const judge = desk();

describe('the largest quantity', () => {
  test.each([
    ['is the room left', [long(9000, 'HSIH6')], [], order(1, 'HSIH6'), 6000],
    ['runs through zero to the other side', [long(9000, 'HSIH6')], [], order(-1, 'HSIH6'), 24_000],
    ['is rounded down: 15,000 / 0.7', [], [], order(1, 'HSI25000O6'), 21_428],
    ['counts a mini as a fifth', [long(14_999, 'HSIH6')], [], order(1, 'MHIH6'), 5],
    ['is null at a delta of zero, even in a breach', [long(16_000, 'HSIH6')], [], order(1, 'HSI40000C6'), null],
    ['is 0 for adding to a breach', [long(16_000, 'HSIH6')], [], order(1, 'HSIH6'), 0],
    ['cuts a breach, but makes none on the other side', [long(16_000, 'HSIH6')], [], order(-1, 'HSIH6'), 31_000],
    ['is less the reserved buys of a sister', [], [order(4000, 'HSIH6', 'G')], order(1, 'HSIH6'), 11_000],
    ['counts a reserved sale of puts as a buy', [], [order(-1000, 'HSI25000O6')], order(1, 'HSIH6'), 14_300],
    ['gains nothing from a reserved sale', [long(9000, 'HSIH6')], [order(-9000, 'HSIH6')], order(1, 'HSIH6'), 6000],
    ['closes shorts first in an account kept net', [short(500, 'TCH400.00C6')], [], order(1, 'TCH400.00C6'), 20_500],
    ['opens at once in one kept gross', [short(500, 'TCH400.00C6', 'G')], [], order(1, 'TCH400.00C6', 'G'), 20_000],
    ['closes there on request', [short(500, 'TCH400.00C6', 'G')], [], order(1, 'TCH400.00C6', 'G', 'CLOSE'), 20_500],
    [
      'does not close the same contracts twice',
      [short(500, 'TCH400.00C6'), long(20_000, 'TCH410.00C6')],
      [order(400, 'TCH400.00C6')],
      order(1, 'TCH400.00C6'),
      100,
    ],
    [
      'can be set by the single month: 20,000 less 9,000 each way',
      [{ ...long(9000, 'TCHH6', 'G'), short: 9000 }],
      [],
      order(1, 'TCHH6', 'G'),
      2000,
    ],
  ])('%s', (_name, held, reserved, tried, maxQuantity) => {
    expect(judge(held, reserved, tried).maxQuantity).toBe(maxQuantity);
  });
});

test('a roll passes in a breach, though its buying leg alone does not', () => {
  const held = [long(16_000, 'HSIH6')];
  expect(judge(held, [], order(5000, 'HSIJ6')).allowed).toBe(false);
  expect(judge(held, [], order(5000, 'HSIJ6'), order(-5000, 'HSIH6')).allowed).toBe(true);
  expect(judge(held, [], order(5001, 'HSIJ6'), order(-5000, 'HSIH6')).allowed).toBe(false);
});

test('legs offset only for the parties above both', () => {
  const { limits } = judge([], [], order(16_000, 'HSIH6'), order(-16_000, 'HSIH6', 'G'));
  expect(limits.filter(({ passes }) => !passes).map(({ party }) => party)).toEqual(['FUND', 'CLIENTS']);
});

describe('a missing input refuses the order, and is named', () => {
  test.each([
    ['delta', SCENE, 'HSI27000C6', 'INPUT_MISSING', /delta .* HSI27000C6/],
    ["mini's delta", SCENE, 'MHI27000C6', 'INPUT_MISSING', /delta .* HSI27000C6/],
    ['class', SCENE, 'ZZZH6', 'INPUT_MISSING', /root ZZZ/],
    [
      'limit',
      { classes: [stockClass('TCH', 'OPTIONS', null)] },
      'TCH400.00C6',
      'INPUT_MISSING',
      /limit .* TCH-OPTIONS/,
    ],
    ['calendar year', { at: '2040-03-06' }, 'HSIM0', 'INPUT_MISSING', /calendar lacks 2040/],
    ['live series', SCENE, 'HSIG6', 'SERIES_EXPIRED', /HSIG6 expired on 2026-02-26/],
  ])('%s', (_name, scene, series, code, message) => {
    expect(desk(scene)([], [], order(1, series))).toMatchObject({
      maxQuantity: 0,
      reasons: [{ code, message: expect.stringMatching(message) }],
    });
  });

  test('beside a position with no delta, only what is sure to cut the exposure passes', () => {
    // The exposure lies from 700 to 1,000.
    const held = [long(1000, 'HSIH6'), short(300, 'HSI27000C6')];
    expect(judge(held, [], order(1, 'HSIH6'))).toMatchObject({
      maxQuantity: 0,
      reasons: [{ code: 'INPUT_MISSING', message: 'No delta is loaded for HSI27000C6, which FUND holds.' }, {}],
    });
    expect(judge(held, [], order(-700, 'HSIH6'))).toMatchObject({ allowed: true, maxQuantity: 700 });
  });
});

describe('against a search of every sequence of fills', () => {
  /** What a long and a short contract add to each total, and the limits, in tenths. */
  const WEIGHTS = {
    HSIH6: { delta: [10, -10] },
    MHIH6: { delta: [2, -2] },
    HSI25000O6: { delta: [-7, 7] },
    HSI40000C6: { delta: [0, 0] },
    'TCH400.00C6': { bullish: [10, 0], bearish: [0, 10] },
    'TCH400.00O6': { bullish: [0, 10], bearish: [10, 0] },
    TCHH6: { net: [10, -10], march: [10, 10] },
    TCHJ6: { net: [10, -10], april: [10, 10] },
  };
  const LIMITS = { delta: 150_000, bullish: 200_000, bearish: 200_000, net: 100_000, march: 200_000, april: 200_000 };
  const PARTIES = [['A'], ['G'], ['A', 'G']];

  function afterFill(held, { account, series, side, quantity, effect }) {
    const old = held.find((position) => position.account === account && position.series === series);
    const next = { account, series, long: 0, short: 0, ...old };
    const [own, other] = side === 'BUY' ? ['long', 'short'] : ['short', 'long'];
    const closed = account === 'G' && effect === 'OPEN' ? 0 : Math.min(quantity, next[other]);
    next[other] -= closed;
    next[own] += quantity - closed;
    return [...held.filter((position) => position !== old), next];
  }

  /** Each step is a list of orders that fill together. */
  function reachable(held, steps) {
    return [held, ...steps.flatMap((step, at) => reachable(step.reduce(afterFill, held), steps.toSpliced(at, 1)))];
  }

  function fits(held, reserved, orders) {
    const steps = reserved.map((one) => [one]);
    const [without, withOrders] = [reachable(held, steps), reachable(held, [...steps, orders])];
    const worst = (books, accounts, total, sign) => {
      const amountOf = ({ account, series, long, short }) => {
        const [perLong, perShort] = (accounts.includes(account) && WEIGHTS[series][total]) || [0, 0];
        return sign * (long * perLong + short * perShort);
      };
      return Math.max(...books.map((book) => book.reduce((sum, position) => sum + amountOf(position), 0)));
    };
    return Object.entries(LIMITS).every(([total, limit]) =>
      PARTIES.every((accounts) =>
        [1, -1].every(
          (sign) => worst(withOrders, accounts, total, sign) <= Math.max(limit, worst(without, accounts, total, sign)),
        ),
      ),
    );
  }

  const size = fc.integer({ min: 1, max: 18_000 });
  const side = fc.oneof(fc.constant(0), size);
  const account = fc.constantFrom('A', 'G');
  const cases = (legs: number) =>
    fc
      .constantFrom(['HSIH6', 'MHIH6', 'HSI25000O6', 'HSI40000C6'], ['TCH400.00C6', 'TCH400.00O6'], ['TCHH6', 'TCHJ6'])
      .chain((names) => {
        const series = fc.constantFrom(...names);
        const [sides, effect] = [fc.constantFrom('BUY', 'SELL'), fc.constantFrom('OPEN', 'CLOSE')];
        const anOrder = fc.record({ account, series, side: sides, quantity: size, effect });
        const positions = fc.record({ account, series, long: side, short: side });
        return fc.tuple(
          fc.uniqueArray(positions, { selector: positionKey, maxLength: 4 }),
          fc.array(anOrder, { maxLength: 3 }),
          fc.array(anOrder, { minLength: legs, maxLength: legs }),
        );
      });

  test('maxQuantity passes and one more does not', () => {
    fc.assert(
      fc.property(cases(1), ([held, reserved, [tried]]) => {
        const { allowed, maxQuantity } = judge(held, reserved, tried);
        const both = (quantity: number) => [
          judge(held, reserved, { ...tried, quantity }).allowed,
          fits(held, reserved, [{ ...tried, quantity }]),
        ];
        expect(allowed).toBe(fits(held, reserved, [tried]));
        if (maxQuantity !== 0) expect(both(maxQuantity ?? 2 ** 31 - 1)).toEqual([true, true]);
        if (maxQuantity !== null) expect(both(maxQuantity + 1)).toEqual([false, false]);
      }),
      { numRuns: 1500 },
    );
  });

  test('a basket passes exactly when no sequence takes a limit over, or further over', () => {
    fc.assert(
      fc.property(cases(3), ([held, reserved, legs]) => {
        expect(judge(held, reserved, ...legs).allowed).toBe(fits(held, reserved, legs));
      }),
      { numRuns: 1000 },
    );
  });
});
