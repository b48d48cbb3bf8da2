import { long, short, stockClass, usage, usages } from '../support/domain';

const [CALL, PUT] = ['TCH400.00L6', 'TCH380.00X6'];

describe('stock options', () => {
  const directions = (limit: number, held) => {
    const scene = { classes: [stockClass('TCH', 'OPTIONS', limit)] };
    return { bullish: usage('BULLISH_CONTRACTS', held, scene), bearish: usage('BEARISH_CONTRACTS', held, scene) };
  };

  test('Example A: 47,000 long calls and 3,000 short puts reach a limit of 50,000 without breaching it', () => {
    expect(directions(50_000, [long(47_000, CALL), short(3000, PUT)])).toMatchObject({
      bullish: { family: 'TCH-OPTIONS', exposure: '50000', headroom: '0', status: 'AT_LIMIT' },
      bearish: { exposure: '0', status: 'WITHIN' },
    });
  });

  test('Example A: 47,000 long calls and 3,000 long puts do not reach it', () => {
    expect(directions(50_000, [long(47_000, CALL), long(3000, PUT)])).toMatchObject({
      bullish: { exposure: '47000', status: 'WARNING' },
      bearish: { exposure: '3000', status: 'WITHIN' },
    });
  });

  test('Example B: 145,000 one way and 147,000 the other do not reach a limit of 150,000', () => {
    const held = [long(135_000, CALL), long(15_000, PUT), short(10_000, 'TCH360.00U6'), short(132_000, 'TCH450.00I6')];
    expect(directions(150_000, held)).toMatchObject({
      bullish: { exposure: '145000', headroom: '5000', status: 'WARNING' },
      bearish: { exposure: '147000', headroom: '3000', status: 'WARNING' },
    });
  });

  test('long and short in one series are not netted', () => {
    expect(directions(50_000, [{ ...long(50_001, CALL), short: 50_001 }])).toMatchObject({
      bullish: { status: 'BREACH' },
      bearish: { status: 'BREACH' },
    });
  });

  test("weeklies and all expiries share the class's limit", () => {
    const held = [long(20_000, CALL), long(20_000, 'TCH400.00C6W13'), long(10_001, 'TCH400.00C7')];
    expect(directions(50_000, held).bullish).toMatchObject({ exposure: '50001', status: 'BREACH' });
  });

  test('temporary roots count one for one in their class, however often adjusted', () => {
    const classes = [
      stockClass('TCH', 'OPTIONS', 50_000),
      stockClass('TCA', 'OPTIONS', null, { adjustedFrom: 'TCH' }),
      stockClass('TCB', 'OPTIONS', null, { adjustedFrom: 'TCA' }),
    ];
    const held = [long(1, CALL), long(20, 'TCA363.64L6'), long(300, 'TCB330.58L6')];
    expect(usage('BULLISH_CONTRACTS', held, { classes })).toMatchObject({ family: 'TCH-OPTIONS', exposure: '321' });
  });

  test.each([
    ['2025-04-01T02:59', null, 'UNKNOWN'],
    ['2025-04-01T03:00', '150000', 'WITHIN'],
    ['2026-04-01T02:59', '150000', 'WITHIN'],
    ['2026-04-01T03:00', '100000', 'BREACH'],
  ])("at %s the class's published limit is %s", (at, limit, status) => {
    const classes = [
      stockClass('TCH', 'OPTIONS', 100_000, { effectiveFrom: '2026-04-01' }),
      stockClass('TCH', 'OPTIONS', 150_000, { effectiveFrom: '2025-04-01' }),
    ];
    expect(usage('BULLISH_CONTRACTS', [long(110_000, CALL)], { at, classes })).toMatchObject({ limit, status });
  });
});

describe('stock futures', () => {
  const classes = [stockClass('TCH', 'FUTURES', 10_000)];
  const spread = [long(20_001, 'TCHH4'), short(15_000, 'TCHM4')];

  test('until 2023-12-21 had only 5,000 in a month', () => {
    expect(usages(spread, { classes, at: '2023-12-22T02:59:59.999' })).toMatchObject([
      { kind: 'SINGLE_MONTH_CONTRACTS', bucket: '2024-03', limit: '5000', status: 'BREACH' },
      { kind: 'SINGLE_MONTH_CONTRACTS', bucket: '2024-06', limit: '5000', status: 'BREACH' },
    ]);
  });

  test("from 2023-12-22 have the class's limit on the net, and twice that on a month", () => {
    expect(usages(spread, { classes, at: '2023-12-22T03:00' })).toMatchObject([
      { family: 'TCH-FUTURES', bucket: '2024-03', exposure: '20001', limit: '20000', status: 'BREACH' },
      { bucket: '2024-06', exposure: '15000', limit: '20000', status: 'WITHIN' },
      { kind: 'NET_CONTRACTS', exposure: '5001', limit: '10000', status: 'WITHIN' },
    ]);
  });

  test('count long plus short in a month', () => {
    expect(usages([{ ...long(9000, 'TCHZ6'), short: 11_000 }], { classes })).toMatchObject([
      { kind: 'SINGLE_MONTH_CONTRACTS', exposure: '20000', status: 'AT_LIMIT' },
      { kind: 'NET_CONTRACTS', exposure: '-2000' },
    ]);
  });
});

describe('a root in no family', () => {
  const unknown = {
    kind: 'UNCLASSIFIED',
    status: 'UNKNOWN',
    exposure: null,
    limit: null,
    flags: ['UNCLASSIFIED_ROOT'],
  };

  test('is one UNKNOWN line, even if its positions offset', () => {
    expect(usages([long(5, 'XYZZ6'), short(5, 'XYZH7'), long(1, 'XYZ10.00L6')])).toMatchObject([
      { family: 'XYZ', ...unknown },
    ]);
  });

  test('is not classified by a class of the other kind', () => {
    expect(usages([long(1, 'TCHZ6')], { classes: [stockClass('TCH', 'OPTIONS', 50_000)] })).toMatchObject([unknown]);
    expect(usages([long(1, 'PHSZ6')])).toMatchObject([unknown]);
  });
});
