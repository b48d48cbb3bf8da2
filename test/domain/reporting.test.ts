import { long, reportable, short, stockClass, usage, type Scene } from '../support/domain';

const classes = [stockClass('TCH', 'OPTIONS', 50_000), stockClass('TCH', 'FUTURES', 25_000)];
const reported = (held, scene: Scene = {}) =>
  reportable(held, { classes, ...scene }).map(
    ({ party, bucket, contracts, reason }) => `${party} ${bucket} ${contracts} ${reason}`,
  );

test.each([
  ['TCH400.00L6', 1001, '2026-12'],
  ['TCHZ6', 1000, '2026-12'],
  ...['HSIZ6', 'HSI26000L6', 'PHS26000L6', 'HGTZ6', 'HHIZ6', 'HTIZ6', 'PTE5000L6', 'CUSZ6', 'UCNZ6'].map((name) => [
    name,
    500,
    name,
  ]),
  ...['MHIZ6', 'MCH9000L6', 'MCSZ6'].map((name) => [name, 2500, name]),
] as [string, number, string][])('%s is reportable from %i contracts', (series, level, bucket) => {
  expect(reported([long(level - 1, series)])).toEqual([]);
  expect(reported([short(level, series)])).toEqual([`FUND ${bucket} ${level} LEVEL`]);
});

test('stock options add calls and puts, long and short, and weeklies, within a month', () => {
  const held = [
    long(400, 'TCH400.00C6'),
    short(400, 'TCH380.00O6'),
    long(201, 'TCH400.00C6W13'),
    long(1000, 'TCH400.00D6'),
    long(999, 'TCHH6'),
  ];
  expect(reported(held)).toEqual(['FUND 2026-03 1001 LEVEL']);
});

test('index contracts count long plus short, and each series alone', () => {
  expect(reported([{ ...long(250, 'HSIZ6'), short: 250 }, long(499, 'HSIH6'), long(499, 'HSIJ6')])).toEqual([
    'FUND HSIZ6 500 LEVEL',
  ]);
});

test('a manager reports what none of its funds has to', () => {
  const accounts = [
    { code: 'A', party: 'EAST', controller: 'MANAGER' },
    { code: 'B', party: 'WEST', controller: 'MANAGER' },
  ];
  expect(reported([long(300, 'HSIZ6', 'A'), short(200, 'HSIZ6', 'B')], { accounts })).toEqual([
    'MANAGER HSIZ6 500 LEVEL',
  ]);
});

test('an expired series is not reported', () => {
  expect(reported([long(500, 'HSIH6')], { at: '2026-03-30T16:00' })).toEqual([]);
});

test("a market maker's stock options are left out of the count, but not its futures, and not out of the limit", () => {
  const scene: Scene = {
    classes,
    accounts: [
      { code: 'A', party: 'FIRM', kind: 'MARKET_MAKER' },
      { code: 'B', party: 'FIRM', kind: 'HOUSE' },
    ],
  };
  const options = [long(49_001, 'TCH400.00L6', 'A'), long(1000, 'TCH400.00L6', 'B')];
  expect(reported([...options, long(1000, 'TCHH6'), long(500, 'HSI26000L6')], scene)).toEqual([
    'FIRM HSI26000L6 500 LEVEL',
    'FIRM 2026-03 1000 LEVEL',
  ]);
  expect(usage('BULLISH_CONTRACTS', options, scene)).toMatchObject({ exposure: '50001', status: 'BREACH' });
});

test.each([
  ['whose long side alone is reportable', 500, 0, false, ['A']],
  ['whose short side alone is', 499, 500, false, ['A']],
  ['whose sides are reportable only together', 499, 499, false, []],
  ['that is broken down', 500, 0, true, []],
])('an omnibus account %s', (_, longs, shorts, singleClient, omnibusAccounts) => {
  const scene: Scene = { accounts: [{ code: 'A', party: 'BROKER', kind: 'OMNIBUS_CLIENT', singleClient }] };
  expect(reportable([{ ...long(longs, 'HSIZ6'), short: shorts }], scene)).toMatchObject([{ omnibusAccounts }]);
});

describe('the 60% rule', () => {
  const caught = (held, scene?: Scene) => reported(held, scene).filter((row) => row.endsWith('SIXTY_PERCENT'));

  test.each([
    ['HSI', '2025-07-02T02:59', 6000],
    ['HSI', '2025-07-02T03:00', 9000],
    ['HHI', '2025-07-02T02:59', 7200],
    ['HHI', '2025-07-02T03:00', 15_000],
    ['HTI', '2025-07-02T03:00', 18_000],
  ])('brings in every %s position at %s above %i', (root, at, level) => {
    const held = (total: number) => [short(total - 1, `${root}Z5`), short(1, `${root}U5`)];
    expect(caught(held(level), { at })).toEqual([]);
    expect(caught(held(level + 1), { at })).toEqual([`FUND ${root}U5 1 SIXTY_PERCENT`]);
  });

  test('did not cover HSTECH before 2025-07-02, and does not cover USD/CNH', () => {
    expect(caught([long(20_000, 'HTIZ5'), long(1, 'HTIU5')], { at: '2025-07-02T02:59' })).toEqual([]);
    expect(caught([long(29_000, 'CUSZ6'), long(1, 'CUSU6')])).toEqual([]);
  });

  test('reaches the minis of the family, and no other family', () => {
    expect(reported([long(9000, 'HSIZ6'), long(1, 'MHIZ6'), long(1, 'HHIZ6')])).toEqual([
      'FUND HSIZ6 9000 LEVEL',
      'FUND MHIZ6 1 SIXTY_PERCENT',
    ]);
  });

  test('applies with a delta missing if the range can pass 60%', () => {
    expect(caught([long(8900, 'HSIZ6'), long(100, 'HSI26000L6')])).toEqual([]);
    expect(caught([long(8900, 'HSIZ6'), long(101, 'HSI26000L6')])).toEqual(['FUND HSI26000L6 101 SIXTY_PERCENT']);
  });
});
