import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readOptionsFor } from '../../src/cli/sources';
import { formatInstant } from '../../src/domain/time';
import { readAccountFile } from '../../src/files/kinds/accounts';
import { readClassFile } from '../../src/files/kinds/classes';
import { readDeltaFile } from '../../src/files/kinds/deltas';
import { readFillFile } from '../../src/files/kinds/fills';
import { readPartyFile } from '../../src/files/kinds/parties';
import { readPositions } from '../../src/files/kinds/positions';
import { readReportedMarginFile } from '../../src/files/kinds/reported-margins';
import { readSecurityFile } from '../../src/files/kinds/securities';
import { readTurnoverFile } from '../../src/files/kinds/turnover';
import { readRiskParameters } from '../../src/files/risk-parameters/reader';
import { lines, read, refusal } from './reading';
import { workbookOf } from './workbooks';

const readPositionFile = async (source, context) => (await readPositions(source, context)).accounts;

const readReported = (source, context) => readReportedMarginFile(source, context, '2026-03-10');
const template = (name: string) => readFileSync(join(__dirname, '../../examples/files', name), 'utf8');

describe('deltas', () => {
  const deltas = (...rows: string[]) => read(readDeltaFile, lines('series;delta', ...rows));

  test('may be percentages, and a positive put is negative', async () => {
    const { value, notices } = await deltas(
      'HSI26000C6;55.5%',
      'HSI26000O6;(44.5%)',
      'HSI25000O6;0.3',
      'HSI30000C6;5e-05',
    );
    expect(value.map((delta) => delta.value.toFixed())).toEqual(['0.555', '-0.445', '-0.3', '0.00005']);
    expect(notices).toEqual([expect.stringMatching(/line 4: .*positive/)]);
  });

  test('may have decimal commas', async () => {
    const { value } = await deltas('HSI20000C6;1,000', 'HSI26000C6;0,555');
    expect(value.map((delta) => delta.value.toFixed())).toEqual(['1', '0.555']);
  });

  test.each([
    ['HSI26000C6;55', /write it as 55%/],
    ['HSI26000O6;2750', /delta of one contract/],
    ['HSI26000C6;-0.5', /between 0 and 1/],
    ['HSI26000C6;-', /delta is empty/],
  ])('refuse %s', async (row, message) => expect(await deltas(row)).toMatchObject(refusal(message)));

  test('that contradict each other cannot be skipped', async () => {
    expect(await deltas('HSI26000C6;0.5', 'HSI26000C6;0.6')).toMatchObject({ isFatal: true });
  });
});

describe('dates', () => {
  const dated = async (dates: string[], options?) => {
    const rows = dates.map((date) => `HSI26000L6|0.5|${date}`);
    const result = await read(readDeltaFile, lines('series|delta|date', ...rows), options);
    return { ...result, dates: result.value.map(({ date }) => date) };
  };

  test.each([
    '20260310',
    '10-Mar-26',
    '10MAR2026',
    'March 10, 2026',
    '2026年3月10日',
    '2026/3/10',
    '10/03/2026',
    '10.3.26',
    '2026-03-10 00:00:00',
    '2026-03-09T16:00:00Z',
  ])('%s', async (text) => {
    expect(await dated([text])).toMatchObject({ errors: [], dates: ['2026-03-10'] });
  });

  test('are month-first throughout if a later one plainly is', async () => {
    expect((await dated(['03/10/2026', '02/27/2026'])).dates).toEqual(['2026-03-10', '2026-02-27']);
    expect((await dated(['03/10/2026'], { dateOrder: 'month-first' })).dates).toEqual(['2026-03-10']);
  });

  test.each([
    [['03/10/2026', '02/27/2026', '27/02/2026'], /line 2: .*has both/],
    [['03/09/2026'], /2026-03-09 is likelier/],
    [['30/02/2026'], /is not a date/],
    [['46091'], /count of days/],
  ])('%j are refused', async (dates, message) => expect(await dated(dates)).toMatchObject(refusal(message)));
});

describe('fills', () => {
  const fill = (date: string, time: string) =>
    read(
      readFillFile,
      `成交編號,戶口,代碼,買賣,數量,成交價,Trade Date,Time\n007,A,HK.HSI2603,沽出,2,"26,001.5",${date},${time}`,
    );

  test.each([
    ['', '10/03/2026 2:15 PM'],
    ['', '2026年3月10日 下午2:15:00'],
    ['', '2026-03-10T06:15:00Z'],
    ['', '2026-03-10 01:15:00 -0500'],
    ['10-Mar-26', '14:15'],
  ])('are timed by %j and %j', async (date, time) => {
    const [{ executedAt, price, ...rest }] = (await fill(date, time)).value;
    expect(rest).toMatchObject({ id: '007', series: 'HSIH6', side: 'SELL', quantity: 2 });
    expect([formatInstant(executedAt), price.toFixed()]).toEqual(['2026-03-10T14:15:00.000+08:00', '26001.5']);
  });

  test.each([
    ['2026-03-09', '', /has no time/],
    ['', '14:15', /not a date with a time/],
    ['2026-03-10', '21:15', /night session/],
  ])('are not timed by a guess from %j and %j', async (date, time, message) => {
    expect(await fill(date, time)).toMatchObject(refusal(message));
  });
});

describe('classes', () => {
  const header = ['No.', 'SEHK Code', 'Underlying Stock Name', 'HKATS Code', 'Contract Size\n(shares)', 'Tier No.*'];
  const row = [1, 700, 'Made-up Holdings', 'TCH', 100, 1];

  test("load from a made-up list with HKEX's headings, sections and notes", async () => {
    const headed = [...header, 'Position Limit ##\n(Effective from 1 April 2026)'];
    const rows = [
      ['Stock Option Classes'],
      headed,
      [...row, '150,000'],
      ['b) Other classes'],
      headed,
      [1, 5, 'Made-up Bank', 'HKB', 400, 2, 50_000],
      ['* A tier of fees'],
    ];
    expect(await read(readClassFile, workbookOf({ Eng: { rows }, Chi: { rows } }))).toMatchObject({
      errors: [],
      value: [
        { code: 'TCH', kind: 'OPTIONS', stockCode: '00700', positionLimit: 150_000, effectiveFrom: '2026-04-01' },
        { code: 'HKB', kind: 'OPTIONS', stockCode: '00005', positionLimit: 50_000 },
      ],
    });
  });

  test('never take a tier for a limit', async () => {
    expect(await read(readClassFile, workbookOf({ Eng: { rows: [header, row] } }))).toMatchObject(
      refusal(/lacks position_limit/),
    );
  });

  test.each(['700', '00700', '0700.HK', 'HK.00700', '700 HK'])('take %s as one stock', async (code) => {
    const { value } = await read(
      readClassFile,
      `code,kind,stock_code,contract_size,position_limit\ntch,Futures,${code},100,5000`,
    );
    expect(value).toMatchObject([{ code: 'TCH', kind: 'FUTURES', stockCode: '00700' }]);
  });
});

test('turnover takes the usual forms of numbers, dates and codes', async () => {
  const text = lines(
    '股份代號;日期;成交量;已發行股份',
    '700 HK;2-Jun-25;1.200.000;9.000.000',
    '0700.HK;2025年6月3日;34 000;-',
  );
  const { value, errors } = await read(readTurnoverFile, text);
  expect(errors).toEqual([]);
  expect(value.map((row) => [row.stockCode, row.year, row.turnoverShares, row.issuedShares].join())).toEqual([
    '00700,2025,1234000,9000000',
  ]);
});

test('a list of securities may be in Chinese, and may repeat a row', async () => {
  const rows = ['3002,交易所買賣產品,3', '3002.HK,交易所買賣產品,B', '10001,牛熊證,1'];
  expect(await read(readSecurityFile, lines('股份代號,分類,價位表', ...rows))).toMatchObject({
    errors: [],
    value: [
      { stockCode: '03002', spreadTable: 'B', exchangeTradedProduct: true, structuredProduct: false },
      { stockCode: '10001', spreadTable: 'A', exchangeTradedProduct: false, structuredProduct: true },
    ],
  });
});

describe('reported margins', () => {
  const reported = (...rows: string[]) =>
    read(readReported, lines('Participant,Gross Margin (HKD),Net Margin (HK$),Report Date,Ccy', ...rows));

  test('take the usual forms of amounts and dates', async () => {
    const { value, errors } = await reported('007,"HK$1,234,567.80",-,6-Mar-26,HKD');
    expect(errors).toEqual([]);
    expect(value).toMatchObject([{ participant: '007', date: '2026-03-06', netMargin: null }]);
    expect(value[0]?.grossMargin?.toFixed()).toBe('1234567.8');
  });

  test('are never taken for HKD, or in part, if a row is in another currency', async () => {
    expect(await reported('A,9,8,,HKD', 'A,9,8,,USD')).toMatchObject({ ...refusal(/line 3: .*"USD"/), isFatal: true });
  });
});

test.each([
  ['turnover', readTurnoverFile, 'stock_code,issued_shares,turnover_shares\n5,90,9\n5,90,8'],
  ['securities', readSecurityFile, 'stock_code,spread_table\n5,A\n00005,B'],
  ['reported margins', readReported, 'participant,gross_margin,net_margin\nA,9,8\nA,9,7'],
])('rows of %s that contradict each other cannot be skipped', async (_name, reader, text) => {
  expect(await read<unknown>(reader, text)).toMatchObject({ ...refusal(/line 3: Line 2 gives/), isFatal: true });
});

test('the sample of risk parameters is read', async () => {
  const { value, errors } = await read(readRiskParameters, template('risk-parameters.lis'));
  expect(errors).toEqual([]);
  expect(value?.arrays.get('HSIH2026')?.losses).toHaveLength(16);
});

test('an account file may use everyday words', async () => {
  const { value } = await read(readAccountFile, 'A/C,Holder,Account Type,Single Client\n001,EAST,Omnibus client,Y');
  expect(value).toMatchObject([{ code: '001', party: 'EAST', kind: 'OMNIBUS_CLIENT', singleClient: true }]);
});

test("skipping a party's bad row ends none of its links", async () => {
  const { value, isFatal } = await read(readPartyFile, 'party,controlled_by\nP,Q\nP,#REF!\nR,Q');
  expect({ stated: [...value.stated], isFatal }).toEqual({ stated: ['R'], isFatal: false });
});

test('a controller is one however its accents are stored, and codes that look alike get a notice', async () => {
  const { value, notices } = await read(readPartyFile, 'party,controlled_by\nP,Caf\u00e9\nQ,Cafe\u0301\nR,CAFÉ.');
  expect(value.links.map(({ controller }) => controller)).toEqual(['Café', 'Café', 'CAFÉ.']);
  expect(notices).toEqual([expect.stringContaining('"Café" and "CAFÉ." are taken as two codes')]);
});

test('a flag may be for one file of several', () => {
  const flags = { encoding: ['b.csv::GBK', 'big5'], columns: ['net=Lots', 'b.csv::account=Ref'] };
  expect(readOptionsFor('in/a.csv', flags)).toEqual({ encoding: 'big5', columns: 'net=Lots' });
  expect(readOptionsFor('in/b.csv', flags)).toEqual({ encoding: 'gb18030', columns: 'net=Lots,account=Ref' });
  expect(() => readOptionsFor('a.csv', { dateOrder: ['us'] })).toThrow('--date-order: must be one of');
});

test.each([
  ['positions', readPositionFile],
  ['positions-in-parts', readPositionFile],
  ['fills', readFillFile],
  ['deltas', readDeltaFile],
  ['parties', readPartyFile],
  ['accounts', readAccountFile],
  ['classes', readClassFile],
  ['turnover', readTurnoverFile],
  ['securities', readSecurityFile],
  ['reported-margins', readReported],
])('every row and column of the template %s.csv is read', async (name, reader) => {
  const text = template(`${name}.csv`);
  // A remark and the header come first.
  const rows = text.trimEnd().split('\n').length - 2;
  expect(await read<unknown>(reader, text)).toMatchObject({
    errors: [],
    notices: [],
    reading: { rows, ignoredHeadings: [] },
  });
});
