import fc from 'fast-check';
import { decimal } from '../../src/domain/decimal';
import { formatFixed } from '../../src/domain/fixed';
import { LimitSchedule } from '../../src/domain/limits/schedule';
import { exposureOf } from '../../src/domain/limits/usage';
import { Horizon } from '../../src/domain/projections/horizon';
import { daysOf } from '../../src/domain/projections/outlook';
import { Projection } from '../../src/domain/projections/projection';
import { checkAhead } from '../../src/services/check';
import { bookOf, long, short, stockClass, usages, type Scene } from '../support/domain';

const ahead = (held, scene: Scene = {}, days = 20) => checkAhead(bookOf(held, scene), days);

test('a hedge that expires opens a breach at its close, on the last day projected and not beyond it', () => {
  const held = [long(16_000, 'HSIM6'), short(2000, 'HSIH6')];
  // 30 March is the 14th business day after the 10th.
  expect(ahead(held, {}, 13)).toMatchObject({ lastDate: '2026-03-27', breaches: [], isClear: true });
  expect(ahead(held, {}, 14).breaches).toMatchObject([
    { at: new Date('2026-03-30T16:00:00+08:00'), cause: 'EXPIRY', unwind: '1000', unwindBy: '2026-03-30' },
  ]);
});

test.each([
  ['0.5', [{ date: '2026-03-20', cause: 'EXERCISE', exposure: '16000', unwind: '1000', certain: true }]],
  ['0.4999', []],
])('a call on futures with a delta of %s', (delta, breaches) => {
  const held = [long(10_000, 'HSIM6'), long(6000, 'PHS25000C6')];
  expect(ahead(held, { deltas: [['PHS25000C6', delta]] }).breaches).toMatchObject(breaches);
});

test('a long put on futures becomes a short future, which hedges until it expires in its turn', () => {
  const held = [long(17_000, 'HSIM6'), long(4000, 'PHS25000O6')];
  expect(ahead(held, { deltas: [['PHS25000O6', '-0.6']] }).breaches).toMatchObject([
    { date: '2026-03-30', cause: 'EXPIRY', unwind: '2000' },
  ]);
});

test('an option on futures with no delta may still become a future, so the days after it are not clear', () => {
  const held = [long(14_000, 'HSIM6'), short(3000, 'HSI25000C6'), long(3000, 'PHS25000C6'), short(2000, 'HSIH6')];
  const book = bookOf(held, { deltas: [['HSI25000C6', '0.5']] });
  const projection = new Projection(new Horizon({ ...book, schedule: new LimitSchedule(book.regime) }, 15));
  for (const position of book.positions) projection.add(position);
  const days = daysOf(projection.outlooksOf('FUND')[0], projection.horizon);
  const { status, tally } = days.find(({ date }) => date === '2026-03-23').end;
  expect([status, formatFixed(tally.range.low), formatFixed(tally.range.high)]).toEqual(['UNKNOWN', '10500', '13500']);
  expect(days.at(-1).end.status).toBe('WARNING');
});

test('a breach that depends on a missing delta is given as possible, with enough to unwind to be sure', () => {
  const held = [long(14_000, 'HSIM6'), long(3000, 'HSI25000F6'), short(5000, 'HSIH6')];
  expect(ahead(held).breaches).toMatchObject([{ date: '2026-03-30', certain: false, exposure: null, unwind: '2000' }]);
});

test('the spot-month window opens four business days before expiry', () => {
  // The third Wednesday is 15 April, so CUSJ6 expires on the 13th. The 3rd to the 7th are closed.
  expect(ahead([long(15_500, 'CUSJ6')]).breaches).toMatchObject([
    { kind: 'SPOT_MONTH_DELTA', date: '2026-04-02', cause: 'SPOT_MONTH', unwind: '500', unwindBy: '2026-04-01' },
  ]);
});

test("a class's lower limit binds from 03:00 on its date", () => {
  const classes = [
    stockClass('TCH', 'OPTIONS', 100_000),
    stockClass('TCH', 'OPTIONS', 50_000, { effectiveFrom: '2026-04-01' }),
  ];
  expect(ahead([long(60_000, 'TCH400.00F6')], { classes }).breaches).toMatchObject([
    { at: new Date('2026-04-01T03:00:00+08:00'), cause: 'NEW_LIMIT', unwind: '10000', unwindBy: '2026-03-31' },
  ]);
});

test('a delta that is dated ahead counts from its date', () => {
  const book = bookOf([long(20_000, 'HSI25000F6')], { deltas: [['HSI25000F6', '0.5']] });
  const deltasAhead = [{ series: book.positions[0].series, date: '2026-03-11', value: decimal('0.8') }];
  expect(checkAhead({ ...book, deltasAhead }, 5).breaches).toMatchObject([
    { date: '2026-03-11', cause: 'NEW_DELTA', unwind: '1000' },
  ]);
});

test('a breach that stands now is given with what it will grow to', () => {
  expect(ahead([long(20_000, 'HSIM6'), short(4000, 'HSIH6')]).breaches).toMatchObject([
    { date: '2026-03-10', cause: 'ALREADY_OVER', unwind: '1000', peakUnwind: '5000' },
  ]);
});

test('a projection past the calendar is refused, naming the year', () => {
  expect(() => ahead([long(1, 'HSIM8')], { at: '2027-12-20' })).toThrow('The calendar has no year 2028');
});

test('each projected day ends as a check on that night finds it, across the rule changes of December 2023', () => {
  const names = ['HSIZ3', 'HSIF4', 'MHIZ3', 'MHIH4', 'MHI17000L3', 'HSI17000L3W15', 'CUSZ3', 'CUSF4', 'TCHZ3', 'TCHF4'];
  const scene: Scene = { classes: [stockClass('TCH', 'FUTURES', 5000)], deltas: [['HSI17000L3', '0.4', '2023-12-08']] };
  const holding = fc.tuple(
    fc.constantFrom(long, short),
    fc.integer({ min: 1, max: 16_000 }),
    fc.constantFrom(...names),
  );
  fc.assert(
    fc.property(fc.uniqueArray(holding, { minLength: 1, selector: ([, , name]) => name }), (holdings) => {
      const held = holdings.map(([side, contracts, name]) => side(contracts, name));
      const book = bookOf(held, { ...scene, at: '2023-12-08' });
      const horizon = new Horizon({ ...book, schedule: new LimitSchedule(book.regime) }, 15);
      const projection = new Projection(horizon);
      for (const position of book.positions) projection.add(position);
      const days = projection.outlooksOf('FUND').flatMap((outlook) => daysOf(outlook, horizon));
      for (const date of horizon.dates) {
        const projected = days
          .filter((day) => day.date === date && day.end.tally.positions > 0)
          .map(({ end }) => [end.line.key, exposureOf(end) === null ? null : formatFixed(exposureOf(end)), end.status]);
        const checked = usages(held, { ...scene, at: `${date}T23:00` });
        expect(projected.sort()).toEqual(checked.map(({ key, exposure, status }) => [key, exposure, status]).sort());
      }
    }),
    { numRuns: 25 },
  );
});
