import { Contract } from '../../src/domain/market/contract';
import { actionsIn } from '../../src/domain/market/sessions/phases';
import { parseInstant } from '../../src/domain/time';
import { regimeOf, stockClass } from '../support/domain';

const made = 'confidence: assumed, source: Made up';
const regime = regimeOf({
  classes: [stockClass('TCH', 'OPTIONS', 50_000)],
  rules: `
families:
  TAIWAN:
    name: Made up
    session: MSCI
    expiry: { rule: MONTH_END, ${made} }
    netDeltaLimit: [{ from: 2018-01-01, value: 1, ${made} }]
    roots:
      MTW:
        name: Made up
        contracts: [FUTURES]
        weight: [{ from: 2018-01-01, value: 1, ${made} }]
        reportingLevel: [{ from: 2018-01-01, value: 1, ${made} }]`,
});
const contractAt = (series: string, at: string) => Contract.named(regime, series, parseInstant(at));

test.each([
  ['HSIH6', '2026-03-10 08:44:59', 'CLOSED'],
  ['HSIH6', '2026-03-10 08:45', 'PRE_OPENING'],
  ['HSIH6', '2026-03-10 09:09', 'PRE_OPENING PRE_OPEN_ALLOCATION'],
  ['HSIH6', '2026-03-10 09:10', 'PRE_OPEN_ALLOCATION'],
  ['HSIH6', '2026-03-10 09:12:30', 'PRE_OPEN_ALLOCATION OPEN_ALLOCATION'],
  ['HSIH6', '2026-03-10 09:13', 'OPEN_ALLOCATION'],
  ['HSIH6', '2026-03-10 09:15', 'DAY_TRADING'],
  ['HSIH6', '2026-03-10 12:00', 'BREAK'],
  ['MCHH6', '2026-03-10 12:54:30', 'PRE_OPENING PRE_OPEN_ALLOCATION'],
  ['HSIH6', '2026-03-10 16:30', 'CLOSED'],
  ['HSI26000C6', '2026-03-10 09:00', 'CLOSED'],
  ['HSI26000C6', '2026-03-10 12:45', 'BREAK'],
  ['MTWH6', '2026-03-10 08:39:30', 'PRE_OPENING PRE_OPEN_ALLOCATION'],
  ['MTWH6', '2026-03-10 08:43', 'OPEN_ALLOCATION'],
  // Cut-offs were fixed until 12 April 2021.
  ['HSIM1', '2021-04-09 09:10:59', 'PRE_OPENING'],
  ['HSIM1', '2021-04-09 09:12:59', 'PRE_OPEN_ALLOCATION'],
  ['HSIM1', '2021-04-12 09:10:59', 'PRE_OPEN_ALLOCATION'],
  ['MTWM1', '2021-04-09 08:40:59', 'PRE_OPENING'],
  // Nights, on either side of each change of hours, and into a Saturday.
  ['HSIZ6', '2026-07-17 17:05', 'CLOSED'],
  ['HSIZ6', '2026-07-20 17:05', 'NIGHT_TRADING'],
  ['HSIZ9', '2019-06-15 02:00', 'CLOSED'],
  ['HSIZ9', '2019-06-18 02:00', 'NIGHT_TRADING'],
  ['HSIH6', '2026-03-14 02:59', 'NIGHT_TRADING'],
  ['HSIH6', '2026-03-14 03:00', 'CLOSED'],
  // A bank holiday of both the UK and the US, then one of the US alone.
  ['HSIZ5', '2025-05-26 10:00', 'DAY_TRADING'],
  ['HSIZ5', '2025-05-26 20:00', 'CLOSED'],
  ['HSIZ2', '2022-05-30 20:00', 'NIGHT_TRADING'],
  // A half day.
  ['HSIH6', '2025-12-24 12:15', 'DAY_TRADING'],
  ['HSIH6', '2025-12-24 12:30', 'CLOSED'],
  ['HSIH6', '2025-12-24 20:00', 'CLOSED'],
  ['TCH400.00C6', '2025-12-24 12:00', 'CLOSED'],
  // Holidays.
  ['HSIZ6', '2026-05-01 10:00', 'CLOSED'],
  ['CUSZ6', '2026-05-01 12:15', 'DAY_TRADING'],
  ['CUSZ6', '2026-01-01 10:00', 'CLOSED'],
  // Last trading days.
  ['HSIH6', '2026-03-30 15:59', 'DAY_TRADING'],
  ['HSIH6', '2026-03-30 16:00', 'EXPIRED'],
  ['HSIJ6', '2026-03-30 16:00', 'DAY_TRADING'],
  ['CUSH6', '2026-03-16 11:00', 'EXPIRED'],
  ['TCH400.00C6', '2026-03-10 09:20', 'CLOSED'],
  ['TCH400.00C6', '2026-03-10 20:00', 'CLOSED'],
])('%s at %s is in %s', (series, at, phases) => {
  expect(contractAt(series, at).phasesAt(parseInstant(at)).join(' ')).toBe(phases);
});

test('an uncertain phase allows only what both of its phases do', () => {
  expect(actionsIn(['PRE_OPENING', 'PRE_OPEN_ALLOCATION'])).toEqual(['ENTER_AUCTION']);
  expect(actionsIn(['PRE_OPEN_ALLOCATION', 'OPEN_ALLOCATION'])).toEqual([]);
});

test('volatility control covers the spot and the next month, and rolls after the last trading day', () => {
  const covered = (date) =>
    ['HSIH6', 'HSIJ6', 'HSIK6', 'CUSJ6', 'HSI26000D6'].filter((name) => contractAt(name, `${date} 10:00`).control);
  expect(covered('2026-03-30')).toEqual(['HSIH6', 'HSIJ6']);
  expect(covered('2026-03-31')).toEqual(['HSIJ6', 'HSIK6']);
});

test('no phase is guessed for an unknown root, or past the calendar', () => {
  expect(() => contractAt('ZZZH6', '2026-03-10 10:00')).toThrow('The trading rules of ZZZ futures are not known');
  expect(() => contractAt('HSIZ8', '2028-03-10 10:00')).toThrow('The calendar has no year 2028');
});
