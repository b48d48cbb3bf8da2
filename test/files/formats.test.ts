import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import writeXlsxFile from 'write-excel-file/node';
import { readDeltaFile } from '../../src/files/kinds/deltas';
import { ruleFileOf } from '../../src/files/rule-files';
import { holding, lines, positions, read, refusal } from './reading';
import { sheetOf, styled, workbookOf, zipOf } from './workbooks';

const HEADER = ['account', 'series', 'net'];
const csv = (...rows: string[]) => lines(HEADER.join(), ...rows);
const SHORT = csv('A,HSIH6,-5');
const deltas = async (content) => (await read(readDeltaFile, content)).value.map((d) => `${d.date} ${d.value}`);

describe('delimited text', () => {
  test.each([
    ['a sep= line', 'sep=^\naccount^series^net\nA^HSIH6^-5'],
    ['a title full of commas', 'Positions, all, today\naccount;series;net\nA;HSIH6;-5'],
    ['a space before a quote', csv('A, "HSIH6", "-5" ')],
    ['tabs with a blank between quoted cells', 'account\tnote\tseries\tnet\n"A"\t\t"HSIH6"\t-5'],
    ['a spare delimiter on each row', csv('A,HSIH6,-5,')],
    ['a DOS end of file', `${SHORT}\r\n\x1a`],
  ])('with %s', async (_, file) => expect(await positions(file)).toMatchObject(holding('A HSIH2026 0 5')));

  test('keeps line numbers true past line breaks in cells, in a file of many batches', async () => {
    const rows = Array.from({ length: 6000 }, () => 'A,HSIH6,1,"東\r\n\r\n方"');
    const file = ['account,series,net,note', ...rows, '', 'B,HSIH6,x,'].join('\r\n');
    expect(await positions(file)).toMatchObject({ ...refusal(/^f line 18003:/), held: ['A HSIH2026 6000 0'] });
  });

  test.each([
    [csv('A,HSIH6,1,000'), /line 2: The row has 4 cells/],
    ['account,series,net,\nA,HSIH6,1,000', /line 2: The row has 4 cells/],
    ['account,series,long,short\nA,HSIH6,15,500,', /line 2: .*split a number/],
    ['account,series,long,short\nB,HSIH6,5,\nA,HSIH6,15,500,', /line 3: .*split a number/],
    [csv('A,HSIH6,1', 'B,HSI'), /line 3: The row has 2 cells/],
    [csv('A,HSIH6,1', 'B;HSIH6;-9'), /line 3: The row has 1 cell,/],
    [csv('A,HSIH6,1', '"B,HSIH6,-9', 'C,HSIH6,1'), /line 3: A quote .* never closed/],
    ['account,series,net,note\nA,HSIH6,1,"x\nB,HSIH6,-9,y"', /line 2: .*takes in what looks like the next row/],
  ])('refuses %j', async (file, message) => expect(await positions(file)).toMatchObject(refusal(message)));
});

describe('encodings', () => {
  test.each([
    ['big5', '東方基金管理'],
    ['gb18030', '东方资产管理有限公司'],
    ['windows-1252', 'Société Générale'],
    ['utf-16le', '東方'],
    ['utf-16be', '東方'],
  ])('%s is told from the text alone', async (encoding, name) => {
    const file = iconv.encode(csv(`${name},HSIH6,1`), encoding);
    expect(await positions(file)).toMatchObject({ ...holding(`${name} HSIH2026 1 0`), reading: { encoding } });
  });

  test('a name that is everyday Chinese in two encodings needs the option, or a Chinese heading', async () => {
    const file = iconv.encode(csv('陈,HSIH6,1'), 'gb18030');
    expect(await positions(file)).toMatchObject(refusal(/line 2: .*big5.*gb18030.*option encoding/));
    expect(await positions(file, { encoding: 'gb18030' })).toMatchObject(holding('陈 HSIH2026 1 0'));
    const headed = iconv.encode('账户,合约,净仓\n陈,HSIH6,1', 'gb18030');
    expect(await positions(headed)).toMatchObject(holding('陈 HSIH2026 1 0'));
  });

  test.each([
    ['Cyrillic', 'windows-1251', 'Диба Тагусо'],
    ['Korean', 'cp949', '한화 현황'],
  ])('%s text does not pass for Chinese', async (script, encoding, name) => {
    const file = iconv.encode(csv(`${name},HSIH6,1`), encoding);
    expect(await positions(file)).toMatchObject(refusal(new RegExp(`line 2: .*${script} text.*CSV UTF-8`)));
  });

  test('Big5 takes in the Hong Kong supplement', async () => {
    const file = Buffer.concat([Buffer.from(csv('')), Buffer.of(0x9d, 0xef), Buffer.from(',HSIH6,1')]);
    expect(await positions(file, { encoding: 'big5' })).toMatchObject(holding('嘅 HSIH2026 1 0'));
  });

  test('UTF-8 joined to Big5 is refused at the line', async () => {
    const file = Buffer.concat([Buffer.from(csv('東方基金,HSIH6,1', '')), iconv.encode('東方基金,HSIH6,1', 'big5')]);
    expect(await positions(file)).toMatchObject(refusal(/line 3: .*mixes encodings/));
  });

  test('a rule file is decoded too', () => {
    const bytes = iconv.encode('# 規則\r\ncalendar: {}', 'utf-16le', { addBOM: true });
    expect(ruleFileOf({ name: 'own.yaml', bytes }).text).toBe('# 規則\ncalendar: {}');
  });
});

describe('a workbook', () => {
  test('from another writer is read, with its dates', async () => {
    const date = { value: new Date('2026-03-09'), type: Date, format: 'mm/dd/yyyy' };
    const file = await writeXlsxFile([
      ['series', 'delta', 'date'],
      ['HSI26000C6', 0.55, date],
    ]).toBuffer();
    expect(await deltas(file)).toEqual(['2026-03-09 0.55']);
  });

  test('gives numbers as they were typed, percentages as fractions, and dates in either system', async () => {
    const header = ['series', 'delta', 'date'];
    const typed = ['HSI26000C6', { xml: '<v>0.55000000000000004</v>' }, styled('date', 46090)];
    expect(await deltas(sheetOf(header, typed, ['HSI26200C6', styled('percent', '4.5E-2')]))).toEqual([
      '2026-03-09 0.55',
      '2026-03-10 0.045',
    ]);
    const mac = workbookOf({ S: { rows: [header, ['HSI26000C6', 1, styled('date', 46090 - 1462)]] } }, 'date1904="1"');
    expect(await deltas(mac)).toEqual(['2026-03-09 1']);
  });

  test("keeps an account's padding, takes a formula's result, and counts hidden rows", async () => {
    const rows = [
      HEADER,
      [styled('padded', 123), 'HSIH6', { xml: '<f>1.1*100</f><v>110.00000000000001</v>' }],
      [123, 'HSIH6', -2],
    ];
    expect(await positions(workbookOf({ S: { rows, hiddenRows: [3] } }))).toMatchObject({
      ...holding('00123 HSIH2026 110 0', '123 HSIH2026 0 2'),
      notices: [expect.stringMatching(/line 3: .*hidden rows/)],
    });
  });

  test('reads a date shown as a month as that month', async () => {
    const file = sheetOf(
      ['account', 'root', 'expiry', 'strike', 'C/P', 'net'],
      ['A', 'HSI', styled('month', 46082), 26000, 'P', 1],
    );
    expect(await positions(file)).toMatchObject(holding('A HSI26000O2026 1 0'));
  });

  test.each([
    [{ attributes: 't="e"', xml: '<f>x</f><v>#N/A</v>' }, /line 2: The net is the error #N\/A/],
    [{ xml: '<f>B9</f>' }, /line 2: The net is a formula with no saved result/],
    [{ xml: '<f>B9</f><v></v>' }, /no saved result/],
    [styled('date', 5), /is not a whole number/],
    [1.5, /"1.5" is not a whole number/],
  ])('refuses the quantity %j', async (cell, message) => {
    expect(await positions(sheetOf(HEADER, ['A', 'HSIH6', cell]))).toMatchObject(refusal(message));
  });

  test('spreads a merged account over its rows, but never a merged quantity', async () => {
    const merged = (range: string, last) =>
      positions(workbookOf({ S: { rows: [HEADER, ['A', 'HSIH6', 1], last], merges: [range] } }));
    expect(await merged('A2:A3', ['', 'HSIJ6', -2])).toMatchObject(holding('A HSIH2026 1 0', 'A HSIJ2026 0 2'));
    expect(await merged('C2:C3', ['A', 'HSIJ6'])).toMatchObject(refusal(/line 3: .*merged/));
  });

  test('is read from the one sheet that has the columns, and two need the option', async () => {
    const sheet = (net: number) => ({ rows: [HEADER, ['A', 'HSIH6', net]] });
    expect(await positions(workbookOf({ Cover: { rows: [['Made up']] }, Day: sheet(1) }))).toMatchObject({
      ...holding('A HSIH2026 1 0'),
      notices: ['f: Only "Day" is read, and not "Cover".'],
    });
    const two = workbookOf({ Day: sheet(1), Night: sheet(2) });
    expect(await positions(two)).toMatchObject(refusal(/"Day", "Night".*option sheet/));
    expect(await positions(two, { sheet: 'night' })).toMatchObject(holding('A HSIH2026 2 0'));
    expect(await positions(two, { sheet: 'Noon' })).toMatchObject(refusal(/No sheet is named "Noon"/));
  });

  test('in the old format gets a message that says how to save it', async () => {
    expect(await positions(Buffer.from('d0cf11e0a1b11ae10000', 'hex'))).toMatchObject(refusal(/old \.xls.*\.xlsx/));
  });
});

describe('JSON', () => {
  const record = '{"account":"A","series":"HSIH6","net":-5}';

  test.each([
    `[${record}]`,
    `${record}\n`,
    `{"at":"close","data":{"positions":[${record}]}}`,
    '[["account","series","net"],["A","HSIH6",-5]]',
  ])('%s', async (file) => expect(await positions(file)).toMatchObject(holding('A HSIH2026 0 5')));

  test('keeps every digit, and finds a key that the first record lacks', async () => {
    expect(await deltas('[{"series":"HSI26000C6","delta":0.12345678901234567891}]')).toEqual([
      '2026-03-10 0.12345678901234567891',
    ]);
    const file = lines(
      '{"account":9007199254740993,"series":"HSIH6","long":1}',
      '{"account":"B","series":"HSIH6","short":2}',
    );
    expect(await positions(file)).toMatchObject(holding('9007199254740993 HSIH2026 1 0', 'B HSIH2026 0 2'));
  });

  test.each([
    [`[\n${record},\n${record}`, /line 1: .*never closed/],
    [`[\n${record}\n${record}]`, /line 3: .*not well-formed/],
    [`[\n${record},\n{"account":"B","series":"HSIH6","net":1,"net":2}]`, /line 3: The net is given twice/],
    [`[${record},{"account":"B","series":"HSIH6","net":{"value":1}}]`, /The net holds a list or an object/],
    [`{"day":[${record}],"night":[${record}]}`, /"day", "night"/],
  ])('refuses %j', async (file, message) => expect(await positions(file)).toMatchObject(refusal(message)));
});

describe('an archive', () => {
  test('gives the one entry that has the columns, and two need the option', async () => {
    const one = zipOf({ 'read me.txt': 'Made up', '__MACOSX/._p.csv': '\0', 'day/p.csv': SHORT });
    expect(await positions(one)).toMatchObject({ ...holding('A HSIH2026 0 5'), reading: { entry: 'day/p.csv' } });
    const two = zipOf({ 'a.csv': SHORT, 'b.xlsx': sheetOf(HEADER, ['B', 'HSIH6', 1]) });
    expect(await positions(two)).toMatchObject(refusal(/option entry/));
    expect(await positions(two, { entry: 'b.xlsx' })).toMatchObject(holding('B HSIH2026 1 0'));
  });

  test('never passes over a table that it cannot read', async () => {
    const file = zipOf({ 'a.csv': SHORT, 'b.xls': Buffer.from('d0cf11e0', 'hex') });
    expect(await positions(file)).toMatchObject(refusal(/In "b.xls"/));
  });

  test.each([
    ['gzip', gzipSync(SHORT)],
    ['zip', zipOf({ 'a.csv': SHORT })],
  ])('as %s is refused if cut', async (_, file) => {
    expect(await positions(file.subarray(0, -6))).toMatchObject(refusal(/damaged or cut short/));
  });

  test('is refused if it fails its checksum', async () => {
    const file = zipOf({ 'a.csv': SHORT });
    file[file.indexOf('PK\x01\x02') + 16] ^= 1;
    expect(await positions(file)).toMatchObject(refusal(/damaged/));
  });
});

describe('past a limit, a file is refused', () => {
  test('by its unpacked size, whether it tells that or not', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 22));
    expect(await positions(Buffer.concat(Array(129).fill(member)))).toMatchObject(
      refusal(/unpacks to more than 512 MiB/),
    );
    const claiming = (size: number) => {
      const file = zipOf({ 'a.csv': SHORT.repeat(100) });
      file.writeUInt32LE(size, file.indexOf('PK\x01\x02') + 24);
      return positions(file);
    };
    expect(await claiming(2 ** 30)).toMatchObject(refusal(/unpacks to more than 512 MiB/));
    expect(await claiming(10)).toMatchObject(refusal(/damaged/));
  });

  test.each([
    ['rows', () => csv('x\n'.repeat(5_000_200)), /more than 5,000,000 rows/],
    ['line length', () => csv('A,HSIH6,1', 'x'.repeat(70_000)), /line 3: The line is longer/],
    ['columns', () => HEADER.join() + ',x'.repeat(1100), /more than 1024 columns/],
    ['nesting', () => '['.repeat(1000), /nested over 32 deep/],
    ['archives within archives', () => gzipSync(gzipSync(gzipSync(gzipSync(SHORT)))), /archives within archives/],
  ])('by its %s', async (_, make, message) => expect(await positions(make())).toMatchObject(refusal(message)));
});

test('other work runs while a large file is read', async () => {
  let turns = 0;
  let next = setImmediate(function count() {
    turns += 1;
    next = setImmediate(count);
  });
  await positions(csv('A,HSIH6,1\n'.repeat(70_000)));
  clearImmediate(next);
  expect(turns).toBeGreaterThanOrEqual(10);
});
