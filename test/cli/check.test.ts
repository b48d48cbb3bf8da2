import { parseInstant } from '../../src/domain/time';
import { Problems } from '../../src/files/problems';
import { checkBook, readBookFiles } from '../../src/services/check';
import { headroom } from '../support/cli';

const positions = (...rows: string[]) => ['account,series,net', ...rows].join('\n');

/** Checks the files on 2026-03-10. Each is passed under the option of its name. */
function check(files: Record<string, string | Buffer>, ...args: string[]) {
  const options = Object.keys(files).flatMap((name) => (name === 'positions' ? [name] : [`--${name}`, name]));
  return headroom(['check', ...options, '--date', '2026-03-10', ...args], files);
}

async function checkJson(files: Record<string, string | Buffer>, ...args: string[]) {
  const { code, stdout } = await check(files, '--json', ...args);
  return { code, ...JSON.parse(stdout) };
}

test('a book with every kind of file gives JSON, worst first, and exits 1 on its breach', async () => {
  const report = await checkJson({
    positions:
      'account,series,long,short\nA,HSIH6,7000,0\nA,HSI26000C6,8000,0\nB,MHIH6,20001,0\nB,TCHZ6,600,0\nB,TCHZ6,0,400',
    deltas: 'series,delta\nHSI26000C6,0.5',
    accounts: 'account,party\nA,EAST\nB,WEST',
    parties: 'party,controlled_by\nEAST,MANAGER\nWEST,MANAGER',
    classes: 'code,kind,stock_code,contract_size,position_limit\nTCH,FUTURES,700,100,25000',
  });

  expect(report).toMatchObject({ code: 1, date: '2026-03-10', problems: [], missingDeltas: [] });
  // 7,000 + 8,000 × 0.5 + 20,001 × 0.2
  expect(report.limits[0]).toMatchObject({
    party: 'MANAGER',
    family: 'HSI',
    kind: 'NET_DELTA',
    bucket: null,
    exposure: '15000.2',
    limit: '15000',
    headroom: '-0.2',
    status: 'BREACH',
    effectiveFrom: '2025-07-02',
    confidence: 'secondary',
  });
  expect(report.reportable.filter(({ party }) => party === 'WEST')).toMatchObject([
    { family: 'HSI', bucket: 'MHIH6', contracts: 20_001, reason: 'LEVEL' },
    { family: 'TCH-FUTURES', bucket: '2026-12', contracts: 1000, reason: 'LEVEL' },
  ]);
  expect(report.assumptions).toEqual([expect.stringContaining('long plus short')]);
});

test('the table lines up, marks thousands, and says what is missing and what is assumed', async () => {
  const { code, stdout, stderr } = await check({
    positions: positions('A,UCNZ6,2', 'A,HHIZ6,-1200', 'A,HHI9000X6,400', 'B,HSIZ6,15001'),
    accounts: 'account,party\nA,FUND\nB,東方基金',
  });

  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
  expect(stdout.split('\n')).toEqual([
    'Position limits on 2026-03-10: 1 BREACH, 1 UNKNOWN, 1 WITHIN',
    '',
    'Status   Party     Family  Kind               Exposure   Limit  Headroom  Notes',
    'BREACH   東方基金  HSI     NET_DELTA            15,001  15,000        -1',
    'UNKNOWN  FUND      HSCEI   NET_DELTA  -1,600 to -1,200  25,000         -  missing delta',
    'WITHIN   FUND      USDCNH  NET_DELTA                -1  30,000    29,999',
    '',
    'No delta for HHI9000X6. Give deltas with --deltas.',
    '',
    'Reportable positions: 2',
    '',
    'Party     Family  Bucket  Contracts  Reason  Notes',
    'FUND      HSCEI   HHIZ6       1,200  LEVEL   assumed level',
    '東方基金  HSI     HSIZ6      15,001  LEVEL   assumed level',
    '',
    'Assumed, not confirmed:',
    '- CNH/USD futures are taken to be UCN, with a weight of -0.5',
    '',
  ]);
});

test.each([
  ['A,HSIZ6,15000', 0, 'AT_LIMIT'],
  ['A,HSI26000L6,1', 1, 'UNKNOWN'],
  ['A,XYZZ6,1', 1, 'UNKNOWN'],
])('%s exits %i as %s', async (row, code, status) => {
  expect(await checkJson({ positions: positions(row) })).toMatchObject({ code, limits: [{ status }] });
});

describe('a hedge that expires on 2026-03-30', () => {
  const hedged = positions('A,HSIH6,-5000', 'A,HSIJ6,16000');

  test('counts on that date, and is left out with a notice on the next', async () => {
    expect(await checkJson({ positions: hedged }, '--date', '2026-03-30')).toMatchObject({ code: 0, problems: [] });
    expect(await checkJson({ positions: hedged }, '--date', '2026-03-31')).toMatchObject({
      code: 1,
      problems: [{ line: 2, severity: 'NOTICE', message: 'HSIH6 expired on 2026-03-30, so it is not counted.' }],
    });
  });

  test('hides nothing from a check as at that evening', async () => {
    const files = { positions: { name: 'positions', bytes: Buffer.from(hedged) } };
    const book = await readBookFiles(files, '2026-03-30', new Problems(), parseInstant('2026-03-30T18:00'));
    expect(checkBook(book).usages).toMatchObject([{ status: 'BREACH' }]);
  });
});

test('a rule file changes the verdict', async () => {
  const rules =
    'families: { HSI: { netDeltaLimit: [{ from: 2026-03-10, value: 90, confidence: assumed, source: Made up }] } }';
  expect(await checkJson({ positions: positions('A,HSIZ6,100'), rules })).toMatchObject({
    code: 1,
    limits: [{ limit: '90', source: 'Made up' }],
  });
});

describe('input that cannot be read exits 2 with no verdict', () => {
  const good = positions('A,HSIZ6,1');

  test('and one run lists every bad row of every file', async () => {
    const { code, stdout, stderr } = await check({
      positions: positions('A,HSIZ6,1', 'A,HSI26000Y6,1', 'A,HSIZ6,1.5'),
      deltas: 'series,delta\nHSI26000L6,-0.4',
    });
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr.trimEnd().split('\n')).toEqual([
      expect.stringMatching(/^deltas line 2: A call's delta lies between 0 and 1/),
      'positions line 3: "HSI26000Y6" has no month Y. Calls are A-L and puts M-X.',
      expect.stringMatching(/^positions line 4: "1.5" is not a whole number/),
    ]);
  });

  test('a header with no rows', async () => {
    expect(await checkJson({ positions: positions() })).toMatchObject({
      code: 2,
      limits: [],
      problems: [
        { file: 'positions', severity: 'NOTICE', message: expect.stringContaining('no rows below its header') },
        { file: 'positions', severity: 'ERROR', message: expect.stringContaining('has no positions') },
      ],
    });
  });

  test.each([
    ['must name the columns', { positions: 'a,b\n1,2' }, [], { file: 'positions', line: 1 }],
    ['A controls B controls A', { positions: good, parties: 'party,controlled_by\nB,A\nA,B' }, [], { file: 'parties' }],
    ['must be a year', { positions: good, rules: 'calendar:\n  years: [28]' }, [], { file: 'rules', line: 2 }],
    ['no such file', { positions: good }, ['--deltas', 'absent.csv'], {}],
    ['is not a date', { positions: good }, ['--date', '10/03/2026'], {}],
    ['The rules start on 2018-01-01', { positions: good }, ['--date', '2017-12-29'], {}],
    ['The calendar has no year 2099', { positions: good }, ['--date', '2099-03-10'], {}],
  ])('%s', async (cause, files, args, place) => {
    expect(await checkJson(files, ...args)).toMatchObject({
      code: 2,
      limits: [],
      problems: [{ ...place, message: expect.stringContaining(cause) }],
    });
  });

  test('as does a mistyped option', async () => {
    expect(await check({ positions: good }, '--delta', 'x')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining("unknown option '--delta'"),
    });
  });
});
