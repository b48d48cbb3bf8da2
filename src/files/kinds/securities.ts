import { InputError, quoted } from '../../domain/errors';
import { entryOf } from '../../domain/maps';
import { SPREAD_TABLES, type SpreadTable } from '../../domain/market/rules';
import { usualTerms, type Security } from '../../domain/market/securities/spreads';
import { checkText } from '../../domain/text';
import { words } from '../headings';
import type { Source } from '../source';
import { contradiction, readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = {
  forms: [['stock_code', 'spread_table']],
  optional: ['name', 'category'],
  synonyms: {
    name: words('name of securities, security name, stock name, 股份名稱, 股票名稱, 證券名稱'),
    spread_table: words('價位表'),
    category: words('分類, 類別'),
  },
  isPublishedList: true,
} as const;

const TABLES = new Map<string, SpreadTable>([
  ['1', 'A'],
  ['3', 'B'],
  ['5', 'D'],
  ['4', 'E'],
  ['6', 'E'],
  ...SPREAD_TABLES.map((table) => [table, table] as const),
]);

const EXCHANGE_TRADED = /exchange traded|^ET[FP]s?$|交易所[買买][賣卖]/i;
const STRUCTURED =
  /derivative warrant|inline warrant|callable bull|structured|^CBBCs?$|(衍生|界[內内])[權权]?[證证]|牛熊[證证]|[結结][構构]性/i;

function readSpreadTable(text: string): SpreadTable {
  const table = TABLES.get(text.toUpperCase().replace(/^0(?=\d)/, ''));
  if (table) return table;
  throw new InputError(`${quoted(text)} is not a spread table. Give A, B, D or E, or HKEX's code 1, 3, 5, 4 or 6.`);
}

const spell = ({ spreadTable, exchangeTradedProduct, structuredProduct }: Security): string =>
  [spreadTable, exchangeTradedProduct, structuredProduct].join();

/** HKEX's list of securities. It takes effect on the import's date. */
export function readSecurityFile(source: Source, context: ReadContext): Promise<Lined<Security>[]> {
  const seen = new Map<string, Lined<Security>>();
  return readTable(source, LAYOUT, context, (row) => {
    const stockCode = row.need('stock_code', 'stockCode');
    const usual = usualTerms(row.required('spread_table', readSpreadTable));
    const category = row.text('category');
    const security = {
      line: row.line,
      stockCode,
      name: row.optional('name', (text) => checkText(text, 'name')),
      effectiveFrom: context.date,
      spreadTable: usual.spreadTable,
      exchangeTradedProduct: usual.exchangeTradedProduct || EXCHANGE_TRADED.test(category),
      structuredProduct: usual.structuredProduct || STRUCTURED.test(category),
    };
    const earlier = entryOf(seen, stockCode, () => security);
    if (spell(earlier) !== spell(security)) throw contradiction(earlier.line, stockCode, 'another table or category');
    return earlier === security ? security : undefined;
  });
}
