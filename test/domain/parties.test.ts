import { decimal } from '../../src/domain/decimal';
import { LimitSchedule } from '../../src/domain/limits/schedule';
import { ExposureSheet } from '../../src/domain/limits/sheet';
import { Thresholds } from '../../src/domain/limits/thresholds';
import { usagesOf } from '../../src/domain/limits/usage';
import { bookOf, long, short, stockClass, structureOf, usages, type Scene } from '../support/domain';

const byParty = (held, scene: Scene) =>
  Object.fromEntries(usages(held, scene).map(({ party, exposure, status }) => [party, `${exposure} ${status}`]));

const accounts = [
  { code: 'A', party: 'EAST' },
  { code: 'B', party: 'WEST' },
];
const managed: Scene = {
  accounts,
  controls: [
    ['MANAGER', 'EAST'],
    ['MANAGER', 'WEST'],
  ],
};

test("a fund can breach while its manager's net total does not", () => {
  expect(byParty([long(16_000, 'HSIZ6', 'A'), short(9000, 'HSIZ6', 'B')], managed)).toEqual({
    EAST: '16000 BREACH',
    WEST: '-9000 WITHIN',
    MANAGER: '7000 WITHIN',
  });
});

test('a manager can breach while none of its funds does', () => {
  expect(byParty([long(8000, 'HSIZ6', 'A'), long(8000, 'HSIZ6', 'B')], managed)).toEqual({
    EAST: '8000 WITHIN',
    WEST: '8000 WITHIN',
    MANAGER: '16000 BREACH',
  });
});

test("one fund's short calls never offset another's long calls", () => {
  const held = [long(700, 'TCH400.00L6', 'A'), short(600, 'TCH400.00L6', 'B')];
  const found = usages(held, { ...managed, classes: [stockClass('TCH', 'OPTIONS', 50_000)] });
  expect(found.filter(({ party }) => party === 'MANAGER')).toMatchObject([
    { kind: 'BULLISH_CONTRACTS', exposure: '700' },
    { kind: 'BEARISH_CONTRACTS', exposure: '600' },
  ]);
});

test('an account counts once for a party, however many paths lead to it', () => {
  const scene: Scene = {
    accounts: [{ code: 'A', party: 'FUND', controller: 'LEFT' }],
    controls: [
      ['LEFT', 'FUND'],
      ['RIGHT', 'FUND'],
      ['GROUP', 'LEFT'],
      ['GROUP', 'RIGHT'],
    ],
  };
  expect(byParty([long(100, 'HSIZ6')], scene)).toEqual({
    FUND: '100 WITHIN',
    LEFT: '100 WITHIN',
    RIGHT: '100 WITHIN',
    GROUP: '100 WITHIN',
  });
});

test('a manager with discretion counts that account alone, and a clearing broker none', () => {
  const scene: Scene = {
    accounts: [
      { code: 'A', party: 'FUND', controller: 'MANAGER', participant: 'BROKER' },
      { code: 'B', party: 'FUND', participant: 'BROKER' },
    ],
    controls: [['GROUP', 'MANAGER']],
  };
  expect(byParty([long(100, 'HSIZ6', 'A'), long(20, 'HSIZ6', 'B')], scene)).toEqual({
    FUND: '120 WITHIN',
    MANAGER: '100 WITHIN',
    GROUP: '100 WITHIN',
  });
});

test('control runs to any depth', () => {
  const controls = Array.from({ length: 20_000 }, (_, level): [string, string] => [`P${level + 1}`, `P${level}`]);
  const structure = structureOf({ accounts: [{ code: 'A', party: 'P0' }], controls });
  expect(structure.partiesAbove('A')).toHaveLength(20_001);
  expect(structure.accountsBeneath(['P20000'])).toEqual(['A']);
  expect(structure.findCircle()).toBeNull();
});

test.each([
  ['AA', ['A', 'A']],
  ['AB BA', ['A', 'B', 'A']],
  ['TA AB BC CA CD', ['A', 'B', 'C', 'A']],
  ['AB AC BD CD', null],
  ['AB AB', null],
])('the links %s have the circle %j', (links, circle) => {
  const controls = links.split(' ').map((link): [string, string] => [link[0], link[1]]);
  expect(structureOf({ controls }).findCircle()).toEqual(circle);
});

describe('an account that no one has set up', () => {
  test('is a party of its own, flagged', () => {
    expect(usages([long(15_001, 'HSIZ6', 'STRAY'), long(1, 'HSIZ6', 'A')])).toMatchObject([
      { party: 'STRAY', status: 'BREACH', flags: ['UNASSIGNED_ACCOUNT'] },
      { party: 'FUND', flags: [] },
    ]);
  });

  test('does not net away the breach of a party that has the same code', () => {
    expect(byParty([long(16_000, 'HSIZ6', 'A'), short(9000, 'HSIZ6', 'FUND')], {})).toEqual({
      FUND: '16000 BREACH',
      'FUND (unassigned)': '-9000 WITHIN',
    });
  });
});

test.each([
  ['the default', [], 'WITHIN'],
  ["the firm's", [[null, null, '0.5']], 'WARNING'],
  [
    "a family's, over the firm's",
    [
      [null, null, '0.5'],
      [null, 'HSI', '0.9'],
    ],
    'WITHIN',
  ],
  [
    "a party's, over a family's",
    [
      [null, 'HSI', '0.9'],
      ['FUND', null, '0.5'],
    ],
    'WARNING',
  ],
  [
    "a party's for the family, over all",
    [
      ['FUND', null, '0.5'],
      ['FUND', 'HSI', '0.9'],
    ],
    'WITHIN',
  ],
  ["not another party's", [['OTHER', null, '0.5']], 'WITHIN'],
])('the warning threshold at half of the limit is %s', (_, settings, status) => {
  const book = bookOf([long(7500, 'HSIZ6')]);
  const thresholds = new Thresholds(
    settings.map(([party, family, share]) => ({ party, family, share: decimal(share) })),
  );
  const [entry] = ExposureSheet.of(book.positions, book);
  expect(usagesOf(entry, new LimitSchedule(book.regime, thresholds))).toMatchObject([{ status }]);
});
