import { futuresFile } from '../support/capital';
import { headroom } from '../support/cli';

const FILES = {
  'positions.csv': 'account,series,net\nA,HSIJ6,5100\nB,HSIJ6,-1700\nA,TCH400.00D6,-50\nA,HSIH6,9',
  'classes.csv': 'code,kind,stock_code,contract_size,position_limit\nTCH,OPTIONS,700,100,150000',
  'rules.yaml': Buffer.from(
    '\ufeffcapital:\r\n  netMultiple:\r\n    - { from: 2026-01-01, value: 2, confidence: primary, source: Made up }',
    'utf16le',
  ),
  'accounts.csv': 'account,party,participant\nA,A,NORTH\nB,B,SOUTH',
  'unknown-index.csv': 'account,series,net\nA,ZZZ700D6,-1',
  'unlisted.csv': 'account,series,net\nA,HSIU6,1',
  // The March future expires at this close, so it needs no risk array.
  'risk.lis': futuresFile('2026-03-30'),
};

const BOOK = ['positions.csv', '--classes', 'classes.csv'];

async function margin(...args: string[]) {
  const { code, stdout } = await headroom(
    ['margin', ...args, '--risk-parameters', 'risk.lis', '--date', '2026-03-30', '--json'],
    FILES,
  );
  return { code, ...JSON.parse(stdout) };
}

test('an excess in the closing book is a breach, with a quarter of the larger one due', async () => {
  expect(await margin(...BOOK, '--capital', '100000000')).toMatchObject({
    code: 1,
    date: '2026-03-30',
    participants: [
      {
        participant: 'DEFAULT',
        grossMargin: '680000000',
        netMargin: '340000000',
        grossLimit: '600000000',
        netLimit: '300000000',
        additionalMargin: '20000000',
        status: 'BREACH',
      },
    ],
    problems: [{ line: 5, message: expect.stringMatching(/expired/) }],
  });
});

test('with no classes, a stock option is told by its name and left out', async () => {
  expect(await margin('positions.csv', '--capital', '900000000')).toMatchObject({
    code: 0,
    participants: [{ status: 'WITHIN', netMargin: '340000000' }],
    problems: [{ line: 5 }, { message: expect.stringMatching(/TCH.*left out/) }],
  });
});

test('any other option with no class and no risk array is unknown', async () => {
  expect(await margin('unknown-index.csv', '--capital', '900000000')).toMatchObject({
    code: 1,
    participants: [{ status: 'UNKNOWN', netMargin: null }],
    problems: [{ message: expect.stringMatching(/ZZZ.*--classes/) }],
  });
});

test('a rule file may be in UTF-16', async () => {
  expect(await margin(...BOOK, '--rules', 'rules.yaml', '--capital', '150000000')).toMatchObject({
    code: 1,
    participants: [{ netLimit: '300000000', netExcess: '40000000' }],
  });
});

test.each([
  ['USD=0.78', /twice for USD/],
  ['HKD=2', /not a foreign currency/],
])('a second rate of %s is refused', async (rate, cause) => {
  expect(await margin(...BOOK, '--rate', 'USD=7.8', '--rate', rate)).toMatchObject({
    code: 2,
    problems: [{ message: expect.stringMatching(cause) }],
  });
});

test('several participants each take their own capital', async () => {
  const several = (...capital: string[]) =>
    margin(...BOOK, '--accounts', 'accounts.csv', ...capital.flatMap((each) => ['--capital', each]));
  expect(await several('NORTH=170000000', 'SOUTH=100000000')).toMatchObject({
    code: 0,
    participants: [{ participant: 'NORTH', status: 'AT_LIMIT', additionalMargin: '0' }, { status: 'WITHIN' }],
  });
  expect(await several('NORTH=900000000')).toMatchObject({
    code: 1,
    participants: [{ participant: 'SOUTH', status: 'UNKNOWN', netMargin: '170000000', netLimit: null }, {}],
  });
  expect(await several('100')).toMatchObject({ code: 2, participants: [] });
});

test('a series with no risk array is unknown, and the table names it', async () => {
  const args = [
    'margin',
    'unlisted.csv',
    '--risk-parameters',
    'risk.lis',
    '--date',
    '2026-03-30',
    '--capital',
    '1000000000',
  ];
  expect(await headroom(args, FILES)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/estimate[^]*UNKNOWN[^]*HSIU6/),
  });
});
