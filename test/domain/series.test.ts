import { expectedExercise } from '../../src/domain/limits/exercise';
import { parseInstant } from '../../src/domain/time';
import { bookOf, long, regimeOf, short, stockClass, usage, usages } from '../support/domain';

const classes = [stockClass('TCH', 'OPTIONS', 150_000), stockClass('TCH', 'FUTURES', 25_000)];
const profile = (name: string, at = '2026-01-05') => regimeOf({ at, classes }).profileOfName(name);

describe('names', () => {
  test.each([
    ['HSIZ6', { kind: 'FUTURES', root: 'HSI', year: 2026, month: 12 }],
    ['MCHH6', { kind: 'FUTURES', root: 'MCH', month: 3 }],
    ['HSI26000L6', { right: 'CALL', strike: '26000', month: 12, weekDay: null }],
    ['HSI26000M6', { right: 'PUT', month: 1 }],
    ['TCH400.00X6', { root: 'TCH', right: 'PUT', strike: '400', month: 12 }],
    ['CUS6.90C6', { right: 'CALL', strike: '6.9', month: 3 }],
    ['HSI27000A9W25', { year: 2029, month: 1, weekDay: 25 }],
    ['A5010.00E6', { root: 'A50', strike: '10', month: 5 }],
  ])('%s reads as it is meant, and is canonical', (name, series) => {
    expect(profile(name)).toMatchObject({ name, series });
  });

  test.each([
    ['hsiz6', 'HSIZ6'],
    ['TCH400X6', 'TCH400.00X6'],
    ['CUS6.9C6', 'CUS6.90C6'],
    ['HSI26000.00L6', 'HSI26000L6'],
    ['HSI26000C6W6', 'HSI26000C6W06'],
  ])('%s is the series %s', (spelling, name) => {
    expect(profile(spelling)).toMatchObject({ name, key: profile(name).key });
  });

  test.each([
    ['HSIZ5', '2026-03-10', 2025],
    ['HSIZ4', '2026-03-10', 2034],
    ['HSIZ0', '2019-03-04', 2020],
    ['HSIZ9', '2020-01-02', 2019],
    ['HSIZ5', '2027-01-01T02:59', 2025],
    ['HSIZ5', '2027-01-01T03:00', 2035],
  ])('%s at %s is of %i', (name, at, year) => {
    expect(profile(name, at).series.year).toBe(year);
  });

  test.each([
    ['HSI26000Y6', 'has no month Y. Calls are A-L and puts M-X.'],
    ['HSIA6', "has no month A. A future's month is one of FGHJKMNQUVXZ."],
    ['HSIZ6W11', 'Only options have weeklies'],
    ['HSI26000B6W30', 'expires on day 30, which 2026-02 lacks'],
    ['HSI26000.5L6', 'HSI strikes are whole'],
    ['TCH400.005L6', 'at most two decimals'],
    ['HSI0L6', 'needs a strike above 0'],
    ['HSIZ26', 'is not a series name'],
    ['', 'is not a series name'],
  ])('"%s" is refused with its cause', (name, cause) => {
    expect(() => profile(name)).toThrow(cause);
  });
});

describe('expiry', () => {
  test.each([
    ['the day before the last business day', 'HSIH6', '2026-01-05', '2026-03-30T16:00'],
    ['the same for stocks', 'TCH400.00E6', '2026-01-05', '2026-05-28T16:00'],
    ['a half day is a last business day', 'HSIZ6', '2026-01-05', '2026-12-30T16:00'],
    ['a month that ends in the Lunar New Year', 'HSIF5', '2025-01-02', '2025-01-27T16:00'],
    ['a weekly has its day in its name', 'HSI26000D6W02', '2026-01-05', '2026-04-02T16:00'],
    ['an index weekly on a half day', 'HSI26000L6W24', '2026-01-05', '2026-12-24T12:30'],
    ['a stock weekly on a half day', 'TCH400.00L6W24', '2026-01-05', '2026-12-24T12:00'],
    ['the third Friday', 'PHS26000C6', '2026-01-05', '2026-03-20T16:00'],
    ['a third Friday that is a holiday', 'PHH9000F6', '2026-01-05', '2026-06-18T16:00'],
    ['two days before the third Wednesday', 'CUSH6', '2026-01-05', '2026-03-16T11:00'],
    ['a third Wednesday that rolls to the 20th', 'CUSG6', '2026-01-05', '2026-02-13T11:00'],
  ])('%s: %s', (_, name, at, close) => {
    expect(profile(name, at).expiry).toMatchObject({
      date: close.slice(0, 10),
      close: parseInstant(close),
      provisional: false,
    });
  });

  test('a series past the calendar still counts, with a provisional expiry from weekends alone', () => {
    expect(profile('HSIZ8').expiry).toMatchObject({ date: '2028-12-28', provisional: true });
    expect(usage('NET_DELTA', [long(7, 'HSIZ8')])).toMatchObject({ exposure: '7', status: 'WITHIN' });
  });

  test('in a year that the calendar lacks nothing is within its limit, but a breach is still a breach', () => {
    const scene = { at: '2028-03-01' };
    expect(usages([long(1, 'HSIZ8')], scene)).toMatchObject([{ status: 'UNKNOWN', flags: ['MISSING_CALENDAR_YEAR'] }]);
    expect(usages([long(15_001, 'HSIZ8')], scene)).toMatchObject([{ status: 'BREACH' }]);
  });

  test('a short hedge drops out at the close of its expiry day, and leaves a breach', () => {
    const held = [short(5000, 'HSIH6'), long(16_000, 'HSIJ6')];
    expect(usages(held, { at: '2026-03-30T15:59:59.999' })).toMatchObject([{ exposure: '11000', status: 'WITHIN' }]);
    expect(usages(held, { at: '2026-03-30T16:00' })).toMatchObject([{ exposure: '16000', status: 'BREACH' }]);
  });

  test('an unclassified root never drops out', () => {
    expect(profile('XYZF5')).toMatchObject({ expiry: null, expired: false });
  });
});

describe('an expiring option on futures', () => {
  const exercise = (held, delta?: string) => {
    const { positions, regime } = bookOf([held], { deltas: delta ? [[held.series, delta]] : [] });
    return expectedExercise(positions[0], regime);
  };

  test('becomes a future from a delta of 0.5 in size', () => {
    expect(exercise(long(10, 'PHS26000C6'), '0.5')).toEqual({ future: 'HSIH2026', quantity: 10, certain: true });
    expect(exercise(long(10, 'PHH9000O6'), '-0.5')).toEqual({ future: 'HHIH2026', quantity: -10, certain: true });
    expect(exercise(long(10, 'PHS26000C6'), '0.4999')).toBeNull();
  });

  test('may become one if it has no delta', () => {
    expect(exercise(short(10, 'PTE5000O6'))).toEqual({ future: 'HTIH2026', quantity: 10, certain: false });
  });

  test('is unlike an index option, which settles in cash', () => {
    expect(exercise(long(10, 'HSI26000C6'), '1')).toBeNull();
  });
});
