import { decimal } from '../../src/domain/decimal';
import { checkDelta } from '../../src/domain/deltas';
import { contributionOf, explain, unconfirmedReadings } from '../../src/domain/limits/explanation';
import { checkBook } from '../../src/services/check';
import { bookOf, long, regimeOf, short, usage, usages, type Scene } from '../support/domain';

const netDelta = (held, scene?: Scene) => usage('NET_DELTA', held, scene);

test("HKEX's example of 2007: 7,000 HSCEI futures and 8,000 calls of delta 0.5 are 11,000", () => {
  const scene: Scene = { at: '2019-03-04', deltas: [['HHI11000C9', '0.5']] };
  expect(netDelta([long(7000, 'HHIH9'), long(8000, 'HHI11000C9')], scene)).toMatchObject({
    family: 'HSCEI',
    exposure: '11000',
    limit: '12000',
    headroom: '1000',
    status: 'WARNING',
  });
});

test.each([
  [11_999, 'WITHIN', '3001'],
  [12_000, 'WARNING', '3000'],
  [14_999, 'WARNING', '1'],
  [15_000, 'AT_LIMIT', '0'],
  [15_001, 'BREACH', '-1'],
])('%i HSI futures, long or short, are %s', (contracts, status, headroom) => {
  expect(netDelta([long(contracts, 'HSIZ6')])).toMatchObject({ exposure: `${contracts}`, status, headroom });
  expect(netDelta([short(contracts, 'HSIZ6')])).toMatchObject({ exposure: `-${contracts}`, status, headroom });
});

test('the smallest excess is a breach, where a float would lose it', () => {
  const deltas: Scene['deltas'] = [['HSI40000L6', '0.000000000000000000000001']];
  expect(netDelta([long(15_000, 'HSIZ6'), long(1, 'MHI40000L6')], { deltas }).status).toBe('BREACH');
});

test('all months, weeks and roots of a family net together, and families stay apart', () => {
  const held = [
    long(1000, 'HSIH6'),
    short(300, 'HSIZ7'),
    long(100, 'HSI26000C6W13'),
    short(200, 'PHS25000O6'),
    long(9, 'HTIH6'),
  ];
  const deltas: Scene['deltas'] = [
    ['HSI26000C6W13', '0.4'],
    ['PHS25000O6', '-0.25'],
  ];
  // 1,000 - 300 + 100 × 0.4 - 200 × -0.25
  expect(usages(held, { deltas })).toMatchObject([
    { family: 'HSI', exposure: '790' },
    { family: 'HSTECH', exposure: '9' },
  ]);
});

test.each([
  ['HSI', 'HSI', '100'],
  ['MHI', 'HSI', '20'],
  ['HGT', 'HSI', '300'],
  ['HNT', 'HSI', '300'],
  ['HHI', 'HSCEI', '100'],
  ['MCH', 'HSCEI', '20'],
  ['HHT', 'HSCEI', '200'],
  ['HHN', 'HSCEI', '200'],
  ['HTI', 'HSTECH', '100'],
  ['CUS', 'USDCNH', '100'],
  ['MCS', 'USDCNH', '20'],
  ['UCN', 'USDCNH', '-50'],
])('100 %s futures count in %s as %s', (root, family, exposure) => {
  expect(usages([long(100, `${root}Z6`)])).toMatchObject([{ family, exposure }]);
});

test.each([
  ['NET_DELTA', 'HSIZ5', '2025-07-02', '10000', '15000'],
  ['NET_DELTA', 'HHIZ5', '2025-07-02', '12000', '25000'],
  ['NET_DELTA', 'HTIZ5', '2025-07-02', '21000', '30000'],
  ['NET_DELTA', 'CUSH4', '2023-12-22', '8000', '30000'],
  ['MINI_DELTA', 'MHIH4', '2023-12-22', '2000', undefined],
  ['MINI_DELTA', 'MCHH4', '2023-12-22', '2400', undefined],
])('the %s limit on %s changes at 03:00 on %s, from %s to %s', (kind, series, date, before, after) => {
  expect(usage(kind, [long(1, series)], { at: `${date}T02:59:59.999` })?.limit).toBe(before);
  expect(usage(kind, [long(1, series)], { at: `${date}T03:00` })?.limit).toBe(after);
});

describe('deltas', () => {
  const calls = [long(1000, 'HSI26000L6')];

  test('the latest on or before the business date is used', () => {
    const deltas: Scene['deltas'] = [
      ['HSI26000L6', '0.9', '2026-03-11'],
      ['HSI26000L6', '0.5', '2026-03-10'],
      ['HSI26000L6', '0.1', '2026-03-09'],
    ];
    expect(netDelta(calls, { deltas, at: '2026-03-11T02:59' }).exposure).toBe('500');
    expect(netDelta(calls, { deltas, at: '2026-03-11T03:00' }).exposure).toBe('900');
    expect(netDelta(calls, { deltas, at: '2026-03-06' }).status).toBe('UNKNOWN');
  });

  test.each([
    ['2026-04-02', []],
    ['2026-04-01', ['STALE_DELTA']],
  ])('after Easter, one of %s is used and has the flags %j', (date, flags) => {
    expect(netDelta(calls, { at: '2026-04-08', deltas: [['HSI26000L6', '0.5', date]] })).toMatchObject({
      exposure: '500',
      flags,
    });
  });

  test('one of zero is not a missing one', () => {
    expect(netDelta(calls, { deltas: [['HSI26000L6', '0']] })).toMatchObject({ exposure: '0', status: 'WITHIN' });
  });

  test("a monthly's does not price a weekly or an option on futures", () => {
    const deltas: Scene['deltas'] = [['HSI26000C6', '0.5']];
    expect(netDelta([long(1, 'HSI26000C6W13')], { deltas }).status).toBe('UNKNOWN');
    expect(netDelta([long(1, 'PHS26000C6')], { deltas }).status).toBe('UNKNOWN');
  });

  test.each([
    ['a long call', [long(10, 'HSI26000L6')], ['0', '10'], 'UNKNOWN'],
    ['a short call', [short(10, 'HSI26000L6')], ['-10', '0'], 'UNKNOWN'],
    ['a long put', [long(10, 'HSI26000X6')], ['-10', '0'], 'UNKNOWN'],
    ['a short mini put', [short(10, 'MHI26000X6')], ['0', '2'], 'UNKNOWN'],
    ['a call spread', [long(10, 'HSI26000L6'), short(10, 'HSI27000L6')], ['-10', '10'], 'UNKNOWN'],
    ['a range that touches the limit', [long(15_010, 'HSIZ6'), long(10, 'HSI26000X6')], ['15000', '15010'], 'UNKNOWN'],
    ['a range wholly over', [long(15_011, 'HSIZ6'), long(10, 'HSI26000X6')], ['15001', '15011'], 'BREACH'],
    ['a range wholly over, short', [short(15_001, 'HSIZ6'), long(10, 'HSI26000X6')], ['-15011', '-15001'], 'BREACH'],
    [
      'a range over at both ends',
      [long(20_000, 'HSI26000L6'), long(20_000, 'HSI26000X6')],
      ['-20000', '20000'],
      'UNKNOWN',
    ],
  ])('a missing one gives a range: %s', (_, held, range, status) => {
    expect(netDelta(held)).toMatchObject({ range, status, exposure: null, headroom: null, flags: ['MISSING_DELTA'] });
  });

  test.each([
    ['HSI26000L6', '-0.1', "A call's delta lies between 0 and 1"],
    ['HSI26000L6', '50', "A call's delta lies between 0 and 1"],
    ['HSI26000X6', '0.1', "A put's delta lies between -1 and 0"],
    ['HGTZ6', '0', "A future's delta is its weight"],
  ])('%s cannot have one of %s', (name, value, cause) => {
    expect(() => checkDelta(regimeOf().profileOfName(name).series, decimal(value))).toThrow(cause);
  });
});

describe('minis', () => {
  test.each<[string, Scene['deltas'], string]>([
    ["the standard series' delta", [['HSI26000L6', '0.5']], '100'],
    ['its own, if only that is loaded', [['MHI26000L6', '0.4']], '80'],
    [
      "the standard series', if both are",
      [
        ['HSI26000L6', '0.5'],
        ['MHI26000L6', '0.4'],
      ],
      '100',
    ],
  ])('an option takes a fifth of %s', (_, deltas, exposure) => {
    expect(netDelta([long(1000, 'MHI26000L6')], { deltas }).exposure).toBe(exposure);
  });

  test('their old cap bound futures and options apart, and no standard contract offset it', () => {
    const held = [long(10_001, 'MHIH9'), short(20_000, 'MHI29000C9'), short(1, 'HSIH9')];
    expect(usages(held, { at: '2019-03-04', deltas: [['HSI29000C9', '0.5']] })).toMatchObject([
      { kind: 'MINI_DELTA', bucket: 'FUTURES', exposure: '2000.2', status: 'BREACH' },
      { kind: 'MINI_DELTA', bucket: 'OPTIONS', exposure: '-2000', status: 'AT_LIMIT' },
      { kind: 'NET_DELTA', exposure: '-0.8', status: 'WITHIN' },
    ]);
  });
});

describe('the weight of a future', () => {
  test.each<[string, Scene['deltas'], string, string[]]>([
    ['is the launch weight, flagged stale, until one is loaded', [], '300', ['STALE_DELTA']],
    ['is replaced by a loaded delta', [['HGTZ6', '3.4']], '340', []],
    ['never changes sign', [['HGTZ6', '-3.4']], '300', ['STALE_DELTA']],
  ])('on total return %s', (_, deltas, exposure, flags) => {
    expect(netDelta([long(100, 'HGTZ6')], { deltas })).toMatchObject({ exposure, flags });
  });

  test('is otherwise fixed, whatever is loaded', () => {
    expect(netDelta([long(100, 'MHIZ6')], { deltas: [['MHIZ6', '1']] }).exposure).toBe('20');
  });
});

describe('the USD/CNH spot month', () => {
  const spot = (held, scene: Scene) => usage('SPOT_MONTH_DELTA', held, scene);

  test.each([
    ['CUSH6', '2026-03-10T02:59', undefined],
    ['CUSH6', '2026-03-10T03:00', 'BREACH'],
    ['CUSH6', '2026-03-16T10:59', 'BREACH'],
    ['CUSH6', '2026-03-16T11:00', undefined],
    // April's five days are the 2nd, 8th, 9th, 10th and 13th.
    ['CUSJ6', '2026-04-01', undefined],
    ['CUSJ6', '2026-04-02', 'BREACH'],
    ['CUSJ6', '2026-04-06', 'BREACH'],
  ])('binds in the five business days that end on expiry: 15,001 %s at %s is %s', (series, at, status) => {
    expect(spot([long(15_001, series)], { at })?.status).toBe(status);
  });

  test('counts CUS futures and options, but no later month and no other root', () => {
    const held = [
      long(1000, 'CUSH6'),
      long(1000, 'CUS6.90C6'),
      short(900, 'CUSJ6'),
      short(500, 'MCSH6'),
      long(100, 'UCNH6'),
    ];
    expect(spot(held, { at: '2026-03-12', deltas: [['CUS6.90C6', '0.25']] }).exposure).toBe('1250');
  });

  test('had a limit of 2,000 for December 2023, and 15,000 for January 2024', () => {
    expect(spot([long(1, 'CUSZ3')], { at: '2023-12-18' }).limit).toBe('2000');
    expect(spot([long(1, 'CUSF4')], { at: '2024-01-09' }).limit).toBe('15000');
  });
});

test('a usage explains its arithmetic, its rule and what it assumes', () => {
  const book = bookOf([long(100, 'CUSZ6'), long(50, 'UCNZ6')]);
  const {
    usages: [found],
    schedule,
  } = checkBook(book);
  const contributions = book.positions.map((position) => contributionOf(position, found.line, book.regime));

  expect(explain(found, schedule)).toMatchObject({
    effectiveFrom: '2023-12-22',
    confidence: 'secondary',
    arithmetic: 'The sum of 2 positions is 75. Headroom is 30000 - |75| = 29925.',
  });
  expect(contributions.map(({ arithmetic }) => arithmetic)).toEqual([
    '(100 long - 0 short) × 1 = 100',
    '(50 long - 0 short) × -0.5 = -25',
  ]);
  expect(unconfirmedReadings(contributions)).toContainEqual({
    confidence: 'assumed',
    source: expect.stringContaining('UCN'),
  });
});
