import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseInstant } from '../../src/domain/time';
import { readRules } from '../../src/files/rule-files';
import { packageRoot } from '../../src/runtime/package';
import { long, regimeOf, reportable, rulebookOf, usages } from '../support/domain';

const example = readFileSync(join(packageRoot, 'examples/rules/made-up.yaml'), 'utf8');
const entry = (from: string, value: string | number) =>
  `{ from: ${from}, value: ${value}, confidence: assumed, source: Made up }`;
const hsiLimits = (...entries: string[]) =>
  `families:\n  HSI:\n    netDeltaLimit:\n${entries.map((text) => `      - ${text}\n`).join('')}`;

describe('the example file', () => {
  const rules = example;

  test('adds a closure, and keeps the built-in ones', () => {
    expect(rulebookOf().calendar.addBusinessDays('2026-08-13', 1)).toBe('2026-08-14');
    expect(rulebookOf({ rules }).calendar.addBusinessDays('2026-08-13', 1)).toBe('2026-08-17');
    expect(rulebookOf({ rules }).calendar.isBusinessDay('2026-04-03')).toBe(false);
  });

  test('adds a year, which settles its provisional expiries', () => {
    expect(regimeOf().profileOfName('HSIF8').expiry).toMatchObject({ date: '2028-01-28', provisional: true });
    expect(regimeOf({ rules }).profileOfName('HSIF8').expiry).toMatchObject({
      close: parseInstant('2028-01-25T12:30'),
      provisional: false,
    });
  });

  test.each([
    ['2027-07-02T02:59', '15000'],
    ['2027-07-02T03:00', '20000'],
  ])('adds a limit, and keeps the earlier ones: at %s it is %s', (at, limit) => {
    expect(usages([long(1, 'HSIZ7')], { rules, at })).toMatchObject([{ limit }]);
  });

  test('adds a whole family, with its own session', () => {
    const held = [long(4000, 'TNFH6'), long(1, 'TNMH6')];
    expect(usages(held, { rules, at: '2026-03-16T14:59' })).toMatchObject([
      { family: 'TIN', exposure: '4000.1', limit: '4000', status: 'BREACH' },
    ]);
    expect(usages(held, { rules, at: '2026-03-16T15:00' })).toEqual([]);
    expect(reportable(held, { rules })).toMatchObject([{ bucket: 'TNFH6', level: { value: 250 } }]);
  });

  test('leaves that family UNKNOWN before its first limit', () => {
    expect(usages([long(1, 'TNFH6')], { rules, at: '2025-12-31' })).toMatchObject([
      { status: 'UNKNOWN', flags: ['MISSING_LIMIT'] },
    ]);
  });
});

test('a closure on the last day of a month moves its expiry, and "open" undoes a built-in one', () => {
  const regime = regimeOf({ rules: 'calendar:\n  days:\n    2026-03-31: holiday\n    2026-06-19: open' });
  expect(regime.profileOfName('HSIH6').expiry.date).toBe('2026-03-27');
  expect(regime.profileOfName('PHS26000F6').expiry.date).toBe('2026-06-19');
});

test('a closure alone does not vouch for its year', () => {
  expect(rulebookOf({ rules: 'calendar:\n  days:\n    2029-01-01: holiday' }).calendar.covers('2029-06-01')).toBe(
    false,
  );
});

test('a limit that is ended leaves UNKNOWN, not clear', () => {
  expect(usages([long(1, 'HSIZ6')], { rules: hsiLimits(entry('2026-01-01', 'none')) })).toMatchObject([
    { status: 'UNKNOWN' },
  ]);
});

test('a value replaces the one of its date, the later file stands, and the built-in rules are untouched', () => {
  const limits = (...values: number[]) =>
    readRules(
      values.map((value) => ({ name: 'own.yaml', text: hsiLimits(entry('2025-07-02', value)) })),
    ).families.HSI.netDeltaLimit.map(({ value }) => value);
  expect(limits(14_000, 13_000)).toEqual([10_000, 13_000]);
  expect(limits()).toEqual([10_000, 15_000]);
});

const lineIn = (text: string) => example.split('\n').findIndex((line) => line.includes(text)) + 1;

test.each(
  [
    ['', 1, 'The file holds no rules'],
    ['account,series,net\nA,HSIZ6,1', 1, 'The file holds no rules'],
    ['calendar:\n  years: [2028]\n---\ncalendar: {}', 3, 'A rule file holds one YAML document'],
    ['calendar:\n  days:\n    2026-08-14: holiday\n    2026-08-14: open', 4, 'Map keys must be unique'],
    ['# Holidays\ncalender:\n  years: [2028]', 2, 'calender: is not a known setting'],
    ['calendar:\n  years: [28]', 2, 'calendar.years.0: must be a year, YYYY'],
    ['calendar:\n  years: 2028', 2, 'calendar.years: must be a list'],
    ['calendar:\n  days:\n    2026-02-30: holiday', 3, 'calendar.days.2026-02-30: must be a date'],
    ['calendar:\n  days:\n    2026-08-14: closed', 3, 'must be one of holiday, weather_closed, half_day, open'],
    ['families:\n  HSI:', 2, 'families.HSI: must be a mapping'],
    [hsiLimits(entry('2027-01-04', 1), entry('2027-02-01', '"20,000"')), 5, 'value: must be a whole number above 0'],
    [hsiLimits(entry('2027-01-04', 1), entry('2027-01-04', 2)), 3, 'netDeltaLimit: has a date twice'],
    [hsiLimits('{ from: 2027-01-04, value: 1, confidence: primary }'), 4, 'source: is missing'],
    ['families:\n  USDCNH:\n    spotMonth:\n      businessDays: 999999999', 4, 'must be at most 60'],
    ['families:\n  USDCNH:\n    spotMonth:\n      roots: [HSI]', 4, 'HSI is not a root of USDCNH'],
    ['families:\n  USDCNH:\n    spotMonth:\n      roots: []', 4, 'must not be empty'],
    [`families:\n  HSTECH:\n    miniDeltaLimit: [${entry('2027-01-04', 1)}]`, 3, 'would bind nothing'],
    ['families:\n  HSI:\n    roots:\n      PHS:\n        exercise: { into: PHS }', 5, 'PHS has no futures'],
    [example.replace('session: METALS', 'session: METAL'), lineIn('session: METALS'), 'must be one of INDEX, STOCK'],
    [example.replace('TNM:', 'MHI:'), lineIn('TNM:'), 'is already a root of HSI'],
    [example.replace('value: 0.1', 'value: 0'), lineIn('value: 0.1'), 'must not be 0'],
    [example.replace('08:30', '18:30'), lineIn('08:30'), 'must end after it starts'],
  ].map(([text, line, cause]) => ({ text: text as string, line, cause: cause as string })),
)('a bad file is refused at line $line: $cause', ({ text, line, cause }) => {
  const read = () => readRules([{ name: 'own.yaml', text }]);
  expect(read).toThrow(`own.yaml line ${line}: `);
  expect(read).toThrow(cause);
});
