import { businessDateOf, formatInstant, parseInstant } from '../../src/domain/time';
import { regimeOf, rulebookOf } from '../support/domain';

const { calendar, sessions } = rulebookOf();

test.each([
  ['a weekday', '2026-03-10', true],
  ['a Saturday', '2026-03-14', false],
  ['Good Friday', '2026-04-03', false],
  ['a half day', '2026-02-16', true],
  ['a day closed by a typhoon', '2023-09-01', false],
])('%s (%s) is a business day: %s', (_, date, expected) => {
  expect(calendar.isBusinessDay(date)).toBe(expected);
});

test.each([
  ['2026-04-02', 1, '2026-04-08'],
  ['2026-04-08', -1, '2026-04-02'],
  ['2026-03-27', 10, '2026-04-15'],
  ['2026-04-03', 0, '2026-04-08'],
  ['2026-04-02', 0, '2026-04-02'],
])('%s plus %i business days is %s', (from, offset, expected) => {
  expect(calendar.addBusinessDays(from, offset)).toBe(expected);
});

test('a deadline past the calendar is an error that names the missing year', () => {
  expect(calendar.addBusinessDays('2027-12-30', 1)).toBe('2027-12-31');
  expect(() => calendar.addBusinessDays('2027-12-31', 1)).toThrow('The calendar has no year 2028');
});

test('the rules start at 03:00 on 2018-01-01', () => {
  expect(regimeOf({ at: '2018-01-01T03:00' }).date).toBe('2018-01-01');
  expect(() => regimeOf({ at: '2018-01-01T02:59:59.999' })).toThrow('The rules start on 2018-01-01');
});

test.each([
  ['2026-03-10T23:59:59', '2026-03-10'],
  ['2026-03-11T02:59:59.999', '2026-03-10'],
  ['2026-03-11T03:00', '2026-03-11'],
  ['2026-03-10T19:00Z', '2026-03-11'],
])('%s belongs to the business date %s', (instant, date) => {
  expect(businessDateOf(parseInstant(instant))).toBe(date);
});

test.each([
  ['CURRENCY', '2024-02-13', false],
  ['CURRENCY', '2024-03-29', true],
  ['CURRENCY', '2025-01-01', false],
  ['CURRENCY', '2024-09-06', false],
  ['CURRENCY', '2024-03-30', false],
  ['MSCI', '2022-05-02', false],
  ['MSCI', '2022-05-09', true],
  ['INDEX', '2024-03-29', false],
])('%s contracts trade on the closed day %s: %s', (session, date, expected) => {
  expect(calendar.isBusinessDay(date)).toBe(false);
  expect(sessions.isTradingDay(date, session)).toBe(expected);
});

test.each([
  ['INDEX', '2026-03-10T16:30', '2026-03-10'],
  ['INDEX', '2026-03-10T17:15', '2026-03-11'],
  ['INDEX', '2026-03-14T02:00', '2026-03-16'],
  ['INDEX', '2026-04-02T18:00', '2026-04-08'],
  ['CURRENCY', '2026-04-02T18:00', '2026-04-03'],
  ['INDEX', '2026-02-16T12:31', '2026-02-20'],
])('a fill in %s at %s is reported under %s', (session, instant, date) => {
  expect(sessions.tradingDayOf(parseInstant(instant), session)).toBe(date);
});

test('the day closes at 16:30, or at 12:30 on a half day', () => {
  expect(formatInstant(sessions.dayClose('2026-12-23'))).toBe('2026-12-23T16:30:00.000+08:00');
  expect(formatInstant(sessions.dayClose('2026-12-24'))).toBe('2026-12-24T12:30:00.000+08:00');
});

test.each([
  ['2026-03-10T09:00', '2026-03-10T11:00'],
  ['2026-03-10T11:00', '2026-03-10T16:00'],
  ['2026-03-10T17:00', '2026-03-11T03:00'],
])('the answers at %s hold until %s, when a series can next expire or a rule start', (at, until) => {
  expect(regimeOf({ at }).validUntil).toEqual(parseInstant(until));
});
