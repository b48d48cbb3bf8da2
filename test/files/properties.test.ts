import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { positions } from './reading';
import { sheetOf, zipOf } from './workbooks';

const SEED = 20260310;
const pick = fc.constantFrom;

/** Each key, and the ways to write it. */
const SERIES = {
  HSIH2026: ['HSIH6', 'hsih6', 'HK.HSI2603'],
  MHIZ2027: ['MHIZ7', 'ＭＨＩＺ７', 'HK.MHI2712'],
  HSI26000O2026: ['HSI26000O6', 'HK.HSI260330P26000000'],
  'TCH472.5F2026W12': ['TCH472.50F6W12', 'HK.TCH260612C472500'],
};
const HEADINGS = {
  account: ['account', 'A/C No.', '戶口', '账户'],
  series: ['Series', 'SYMBOL', '合約', '合约代码'],
  long: ['long', 'Long Qty', '好倉'],
  short: ['short', ' Short Qty ', '淡倉'],
  net: ['net', 'Net Position', '净持仓'],
  side: ['side', 'B/S', '買賣'],
  quantity: ['Quantity', 'qty', '數量'],
  note: ['Remarks'],
};
const QUANTITY_COLUMNS = [['long', 'short'], ['net'], ['side', 'quantity']];
const DIGITS = [
  String,
  (n) => n.toLocaleString('en'),
  (n) => n.toLocaleString('de', { minimumFractionDigits: 2 }),
  (n) => n.toFixed(2),
];
const NEGATIVES = [(text) => `-${text}`, (text) => `(${text})`, (text) => `${text}-`, (text) => `−${text}`];

const book = fc.uniqueArray(
  fc.record({
    account: pick('A', '007', '7', 'TOTAL', 'East, "West"; Co', '東方基金'),
    series: pick(...Object.keys(SERIES)),
    net: fc.oneof(fc.integer({ min: -3000, max: 3000 }), fc.integer({ min: -2e6, max: 2e6 })),
  }),
  { minLength: 1, maxLength: 12, selector: ({ account, series }) => account + series },
);

const form = fc.record({
  columns: pick(...QUANTITY_COLUMNS).chain((quantities) => {
    const all = ['account', 'series', 'note', ...quantities];
    return fc.shuffledSubarray(all, { minLength: all.length });
  }),
  spelling: fc.nat(),
  digits: pick(...DIGITS),
  negative: pick(...NEGATIVES),
  none: pick('0', '-', ''),
  format: pick(',', ';', '\t', '|', 'xlsx', 'json', 'jsonl'),
  lineEnd: pick('\n', '\r\n', '\r'),
  encoding: pick('utf-8', 'utf-16le', 'utf-16be', 'gb18030'),
  isMarked: fc.boolean(),
  isReport: fc.boolean(),
  pack: pick<(file: Buffer) => Buffer>(
    (file) => file,
    gzipSync,
    (file) => zipOf({ 'book.dat': file }),
  ),
});

function tableOf(held, { columns, spelling, digits, negative, none }) {
  const spell = (ways: string[], offset: number) => ways[(spelling + offset) % ways.length];
  const figure = (n: number) => (n === 0 ? none : n < 0 ? negative(digits(-n)) : digits(n));
  const rows = held.map(({ account, series, net }, index) => {
    const cells = {
      account,
      series: spell(SERIES[series], index),
      long: figure(Math.max(net, 0)),
      short: figure(Math.max(-net, 0)),
      net: figure(net),
      side: spell(net < 0 ? ['S', 'Short', '賣出'] : ['B', 'long', '买入'], index),
      quantity: figure(Math.abs(net)),
      note: spell(['', 'two\nlines', 'Total'], index),
    };
    return columns.map((column) => cells[column]);
  });
  return { header: columns.map((column, index) => spell(HEADINGS[column], index)), rows };
}

function fileOf(held, style): Buffer {
  const { format, lineEnd, encoding, isMarked, isReport, columns } = style;
  const { header, rows } = tableOf(held, style);
  const total = columns.map((column) => ({ account: '合計', long: '9', net: '9', quantity: '9' })[column] ?? '');
  const all = isReport
    ? [['Made-up positions'], [], header, rows[0], [], header, ...rows.slice(1), total]
    : [header, ...rows];
  if (format === 'xlsx') return sheetOf(...all);
  const records = rows.map((cells) => Object.fromEntries(header.map((heading, index) => [heading, cells[index]])));
  const quote = (cell: string) =>
    /["\n]/.test(cell) || cell.includes(format) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const text =
    format === 'json'
      ? JSON.stringify(records, null, 1)
      : (format === 'jsonl'
          ? records.map((record) => JSON.stringify(record))
          : all.map((cells) => cells.map(quote).join(format))
        ).join(lineEnd);
  return iconv.encode(text, encoding, { addBOM: isMarked });
}

test('a random book in a random form reads back the same', async () => {
  const property = fc.asyncProperty(book, form, async (held, style) => {
    const result = await positions(
      style.pack(fileOf(held, style)),
      style.encoding === 'gb18030' ? { encoding: 'gb18030' } : {},
    );
    // With semicolons, "1,000" may have nothing beside it to show what its comma is.
    fc.pre(!(style.format === ';' && result.errors.some((error) => /,000\S* could be/.test(error))));
    const expected = held.map(
      ({ account, series, net }) => `${account} ${series} ${Math.max(net, 0)} ${Math.max(-net, 0)}`,
    );
    expect({ errors: result.errors, held: result.held.sort() }).toEqual({ errors: [], held: expected.sort() });
  });
  await fc.assert(property, { seed: SEED, numRuns: 300 });
});

test('random bytes give one clear error', async () => {
  const start = pick('', '\x1f\x8b\x08', 'PK\x03\x04', '\xff\xfe', '\xef\xbb\xbf', '[{"', '"');
  const property = fc.asyncProperty(start, fc.uint8Array({ maxLength: 300, size: 'max' }), async (magic, bytes) => {
    const { errors, held } = await positions(Buffer.concat([Buffer.from(magic, 'latin1'), bytes]));
    expect({ errors, held }).toEqual({ errors: [expect.stringMatching(/^f( line \d+)?: [A-Z].*\.$/s)], held: [] });
  });
  await fc.assert(property, { seed: SEED, numRuns: 300 });
});

test('a file with a byte changed never crashes the reader, and an archive then gives its book or an error', async () => {
  const property = fc.asyncProperty(
    book,
    form,
    fc.nat(),
    fc.integer({ min: 1, max: 255 }),
    async (held, style, at, flip) => {
      const plain = fileOf(held, style);
      const file = style.pack(plain);
      const whole = await positions(file);
      file[at % file.length] ^= flip;
      const { errors, held: found } = await positions(file);
      if (file !== plain && errors.length === 0) expect(found).toEqual(whole.held);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});
