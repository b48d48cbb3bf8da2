import { gzipSync, strToU8, zipSync } from 'fflate';
import { ONE } from '../../src/domain/fixed';
import type { MadeUpFile } from '../../src/files/risk-parameters/writer';
import { linearLosses, readRiskFile, riskFile } from '../support/risk-file';

/** Made up, and typed from the layout's columns so that the reader is not tested by its own writer alone. */
const LINES = [
  '0 MADEUP20260309I      202603091215U2             A',
  'T CNH HKD$0001083000',
  '2 HKF HHI   1HKD F    HHI       FUT   HHI       OOP   MCH       FUT',
  '3 HHI   100120260320260402202605202812',
  'C HHI   1001020000150010101A020202B',
  '4 HHI   10010120260300000030000007                            00000401001001001',
  '81HKFHHI       HHI       OOPP202603   20260313 000900000001+00002-00003+00004+00005+00006+00007+00008+00009+',
  '82HKFHHI       HHI       OOPP202603   20260313 000900000010+00011+00012+00013+00014+00015+00016-04321-000000000000123+',
  'B HKFHHI       OOP202603   20260313'.padEnd(85) + '005000',
  '5 a record of another type',
];
const TEXT = LINES.join('\n');

const madeUp = (code: string, rest: Partial<MadeUpFile> = {}) =>
  riskFile({
    date: '2026-03-09',
    commodities: [{ code, series: [{ name: `${code}H6`, losses: linearLosses(900) }] }],
    ...rest,
  });
const zipped = (files: Record<string, string>, level: 0 | 6 = 6) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])), { level });
const withLine = (line: number, edit: (text: string) => string) =>
  LINES.with(line - 1, edit(LINES[line - 1]!)).join('\n');

test('each field is read from its columns', async () => {
  const { parameters, problems } = await readRiskFile(TEXT);
  expect(problems).toEqual([]);
  expect(parameters).toMatchObject({ date: '2026-03-09', settled: false, createdAt: new Date('2026-03-09T04:15Z') });
  expect(parameters?.rates).toEqual(new Map([['CNH', (1083n * ONE) / 1000n]]));
  expect(parameters?.commodities).toMatchObject([
    {
      code: 'HHI',
      arrayUnit: 10n,
      spreads: [
        {
          rate: 1500n,
          legs: [
            { of: { first: 202603, last: 202604 }, ratio: ONE, side: 'A' },
            { of: { first: 202605, last: 202812 }, ratio: 2n * ONE, side: 'B' },
          ],
        },
      ],
      spotMonths: [{ month: 202603, spreadRate: 30n, outrightRate: 70n }],
      shortOptionRate: 400n,
      shortOptionCount: 'GREATER',
    },
  ]);
  expect(parameters?.arrays.get('HHI9000O2026W13')).toMatchObject({
    losses: [1, -2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, -16],
    delta: -4321,
    price: 123,
    maturity: { month: 202603, deltaScaling: ONE / 2n },
  });
});

test.each<[string, string | Uint8Array]>([
  ['gzip', gzipSync(strToU8(TEXT))],
  ['a zip, under another name', zipped({ 'day.txt': TEXT })],
  ['Windows line ends and Ctrl-Z', `${LINES.join('\r\n')}\r\n\x1a`],
  ['returns alone', `${LINES.join('\r')}\r`],
  ['marked UTF-8', `\ufeff${TEXT.replace('CNH ', 'CNH¥')}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['a code page', Buffer.from(TEXT.replace('CNH ', 'CNH¥'), 'latin1')],
])('it reads the same in %s', async (_name, contents) => {
  expect(await readRiskFile(contents)).toEqual({ parameters: (await readRiskFile(TEXT)).parameters, problems: [] });
});

test('strikes that are not index points are in cents, and a large file loses no line between slices', async () => {
  const names = Array.from({ length: 2000 }, (_, cents) => `TCH${((cents + 1) / 100).toFixed(2)}C6`);
  const series = names.map((name) => ({ name, losses: linearLosses(5) }));
  const text = madeUp('TCH', { commodities: [{ code: 'TCH', series }] });
  for (const contents of [text, zipped({ 'day.lis': text })]) {
    const { parameters } = await readRiskFile(contents);
    expect([...parameters!.arrays.keys()]).toEqual(names.map((_, cents) => `TCH${(cents + 1) / 100}C2026`));
  }
});

test("a zip's files add up, and a client-level one among them is left out with a notice", async () => {
  const client = madeUp('HSI', { clientLevel: true });
  const files = { 'c.lis': client, 'a.lis': madeUp('HSI'), 'b.LIS': madeUp('HTI'), 'notes.txt': 'x' };
  const { parameters, problems } = await readRiskFile(zipped(files));
  expect([...parameters!.arrays.keys()]).toEqual(['HSIH2026', 'HTIH2026']);
  expect(problems).toMatchObject([{ file: 'risk/c.lis', severity: 'NOTICE' }]);
});

const flipped = Buffer.from(zipped({ 'a.lis': TEXT }, 0));
flipped.write('9', flipped.indexOf('00003+'));

test.each<[string, string | Uint8Array, number | null, RegExp]>([
  ['a client-level file', madeUp('HSI', { clientLevel: true }), 1, /client-level/],
  ['a file dated tomorrow', madeUp('HSI', { date: '2026-03-11' }), 1, /2026-03-11, in the future/],
  ['another layout', withLine(1, (text) => text.replace('U2', 'UP')), 1, /must be U2/],
  ['a CSV file', 'series,delta\n', 1, /not a risk parameter file/],
  ['an empty file', '', null, /empty/],
  ['a file with no arrays', LINES.slice(0, 6).join('\n'), null, /no risk arrays/],
  ['two files joined', `${TEXT}\n${TEXT}`, 11, /second record 0/],
  ['a letter among digits', withLine(7, (text) => text.replace('00004+', '000O4+')), 7, /"000O4".*columns 73-77/],
  ['a sign that is none', withLine(8, (text) => text.replace('04321-', '04321*')), 8, /composite delta/],
  ['a record 81 at the end', LINES.slice(0, 7).join('\n'), 7, /no record 82/],
  ['a record 82 of another series', withLine(8, (text) => text.replace('0009000', '0009100')), 8, /does not follow/],
  ['a series given twice', [...LINES, LINES[6], LINES[7]].join('\n'), 12, /second risk array/],
  ['a product in no commodity', withLine(3, (text) => text.replace('OOP', 'OOF')), 8, /No record 2/],
  ['a spread in no tier', withLine(5, (text) => text.replace('020202B', '020302B')), 5, /tier 3/],
  ['a credit with one leg', `${TEXT}\n6 ALL00010500000HKFYHHI   0010000A`, 11, /side B/],
  ['an indented record', withLine(6, (text) => `  ${text}`), 6, /record type/],
  ['a record in quotes', withLine(6, (text) => `"${text}"`), 6, /record type/],
  ['a rate of zero', withLine(2, () => 'T CNH HKD$0000000000'), 2, /above 0/],
  ['a zip with no .lis', zipped({ 'a.txt': TEXT, 'b.txt': TEXT }), null, /no \.lis/],
  ['a cut zip', zipped({ 'a.lis': TEXT }).slice(0, 200), null, /damaged or cut/],
  ['a zip with a changed digit', flipped, null, /damaged/],
  ['a zip of two days', zipped({ 'a.lis': TEXT, 'b.lis': madeUp('HSI', { date: '2026-03-06' }) }), 1, /one day/],
])('%s is refused', async (_name, contents, line, cause) => {
  expect(await readRiskFile(contents)).toEqual({
    parameters: null,
    problems: [expect.objectContaining({ line, message: expect.stringMatching(cause), severity: 'ERROR' })],
  });
});

test.each([
  [2, 20],
  [5, 35],
  [6, 69],
  [7, 108],
  [8, 117],
  [9, 91],
])('line %d is refused when cut anywhere before column %d', async (line, needed) => {
  for (let length = 1; length < needed; length += 1) {
    const { problems } = await readRiskFile(withLine(line, (text) => text.slice(0, length)));
    expect(problems).toMatchObject([
      { line: line === 8 && length === 1 ? 7 : line, message: expect.stringMatching(/cut/) },
    ]);
  }
});
