import { decimal } from '../../src/domain/decimal';
import { Rulebook } from '../../src/domain/rules/rulebook';
import { tierOf } from '../../src/domain/tiering/formula';
import { effectiveDate, reviewYearOn } from '../../src/domain/tiering/timetable';
import { Problems } from '../../src/files/problems';
import { readTurnoverFile } from '../../src/files/kinds/turnover';
import { readRules } from '../../src/files/rule-files';

const rulebook = new Rulebook(readRules());

function tier(kind, turnover, size, { issued = 1e10, date = '2026-04-01', rules = rulebook } = {}) {
  const figures = { issuedShares: decimal(issued), turnoverShares: decimal(turnover), contractSize: decimal(size) };
  return tierOf({ kind, ...figures }, rules, date);
}

describe('the tier formula', () => {
  // With 67 shares a contract, X is a thousandth of the turnover for options, and a five-thousandth for futures.
  test.each([
    ['OPTIONS', 1000, 50_000, 50_000],
    ['OPTIONS', 1000, 100_000, 50_000],
    ['OPTIONS', 1000, 150_000, 100_000],
    ['OPTIONS', 1000, 200_000, 150_000],
    ['OPTIONS', 1000, 250_000, 200_000],
    ['FUTURES', 5000, 5000, 5000],
    ['FUTURES', 5000, 10_000, 5000],
    ['FUTURES', 5000, 15_000, 10_000],
    ['FUTURES', 5000, 20_000, 15_000],
    ['FUTURES', 5000, 25_000, 20_000],
  ])('%s at %i shares to one X: %i is its own tier, and one share less gives %i', (kind, shares, edge, below) => {
    expect(tier(kind, edge * shares, 67)).toMatchObject({ contractEquivalent: String(edge), limit: edge });
    expect([-1, 1].map((step) => tier(kind, edge * shares + step, 67).limit)).toEqual([below, edge]);
  });

  test('the lowest and the highest tier have no further edge', () => {
    expect(tier('OPTIONS', 0, 67)).toMatchObject({ contractEquivalent: '0', limit: 50_000 });
    expect([tier('OPTIONS', 1e13, 67).limit, tier('FUTURES', 1e13, 67).limit]).toEqual([250_000, 25_000]);
  });

  test('an X that just misses an edge is not shown as reaching it', () => {
    const result = tier('OPTIONS', '199999999.99999999999', 67);
    expect(result).toMatchObject({ contractEquivalent: '199999.9999999999', limit: 150_000 });
  });

  test('before 2023-12-22 options had three tiers, and futures one limit', () => {
    const on = (date) => ['OPTIONS', 'FUTURES'].map((kind) => tier(kind, 1e13, 67, { date }).limit);
    expect([on('2023-12-21'), on('2023-12-22')]).toEqual([
      [150_000, 5000],
      [250_000, 25_000],
    ]);
    expect(() => on('2017-12-31')).toThrow('The rules start on 2018-01-01');
  });

  test.each([
    [2e9, [true, true, false, false], '250000'],
    [6e9, [true, false, false, false], '300000'],
    [8e9, [true, false, true, false], '330000'],
  ])('with a liquidity threshold revised to 50%%, %i issued shares matter', (issued, applied, x) => {
    const text =
      'tiering: { options: { liquidityThreshold: [{ from: 2026-01-01, value: 0.5, confidence: assumed, source: Made up }] } }';
    const rules = new Rulebook(readRules([{ name: 'revised.yaml', text }]));
    const { steps, contractEquivalent } = tier('OPTIONS', 1e9, 1000, { issued, rules });
    expect([steps.map((step) => step.applied), contractEquivalent]).toEqual([applied, x]);
    expect(tier('OPTIONS', 1e9, 1000, { issued, rules, date: '2025-12-31' }).contractEquivalent).toBe('67000');
  });
});

test('a review takes effect on the first business day of April, which needs that year of the calendar', () => {
  expect([2023, 2025, 2026].map((year) => effectiveDate(year, rulebook))).toEqual([
    '2024-04-02',
    '2026-04-01',
    '2027-04-01',
  ]);
  expect(() => effectiveDate(2040, rulebook)).toThrow('no year 2041');
  expect(['2025-11-27', '2025-11-28', '2026-03-10'].map((date) => reviewYearOn(date, rulebook))).toEqual([
    2024, 2025, 2025,
  ]);
});

describe('a turnover file', () => {
  async function read(...lines: string[]) {
    const problems = new Problems();
    const source = { name: 'turnover.csv', bytes: Buffer.from(lines.join('\n')) };
    const rows = await readTurnoverFile(source, { rulebook, date: '2025-12-05', problems });
    return {
      rows: JSON.parse(JSON.stringify(rows)),
      problems: problems.listed.map((p) => `${p.severity} ${p.message}`),
    };
  }
  const DAILY = 'stock_code,date,volume,issued_shares';
  // June to November 2025 has 130 weekdays, of which these are holidays.
  const HOLIDAYS = ['2025-07-01', '2025-10-01', '2025-10-07', '2025-10-29'];
  const days = Array.from({ length: 183 }, (_, index) => new Date(Date.UTC(2025, 5, 1 + index)))
    .filter((day) => day.getUTCDay() % 6 !== 0)
    .map((day) => day.toISOString().slice(0, 10))
    .filter((day) => !HOLIDAYS.includes(day));
  const volumes = days.map((day) => `700,${day},1000,${day < '2025-09' ? 400_000 : 500_000}`);

  test('daily volumes add up over June to November, with repeats, closed days and other months left out', async () => {
    const extras = ['700,2025-05-30,9,1', '700,2025-12-01,9,1', '700,2025-07-01,9,1', volumes[0]];
    const { rows, problems } = await read(DAILY, ...volumes.toReversed(), ...extras);
    expect(rows).toEqual([
      { stockCode: '00700', year: 2025, issuedShares: '500000', turnoverShares: '126000', missingDays: [] },
    ]);
    expect(problems).toEqual([
      expect.stringMatching(/^NOTICE It repeats line 127/),
      expect.stringMatching(/^NOTICE 2025-07-01 is no business day/),
      expect.stringMatching(/^NOTICE Rows outside .*: 2/),
    ]);
  });

  test('a missing or blank day is named', async () => {
    const { rows, problems } = await read(DAILY, '700,2025-06-03,,', ...volumes.slice(2));
    expect(rows[0].missingDays).toEqual(['2025-06-02', '2025-06-03']);
    expect(problems).toEqual([expect.stringContaining('00700 has no volume for 2025-06-02, 2025-06-03.')]);
  });

  test.each([
    [[DAILY, '700,2025-06-02,1,9', '00700,2025-06-02,2,9'], 'Line 2 gives "00700" other figures for 2025-06-02'],
    [['stock_code,issued_shares,turnover_shares', '5,9,9', '5,9,8'], 'Line 2 gives "00005" other figures for 2025'],
    [[DAILY, '700,2025-06-02,-1,9'], 'cannot be negative'],
    [[DAILY, '700,2025-01-02,1,9'], 'no turnover of any review period'],
  ])('%j is refused', async (lines, message) => {
    expect((await read(...lines)).problems).toContainEqual(expect.stringMatching(`^ERROR .*${message}`));
  });
});
