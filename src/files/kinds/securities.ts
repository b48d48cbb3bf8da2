import { parseStockCode } from '../../domain/classes';
import { InputError, quoted } from '../../domain/errors';
import { SPREAD_TABLES, type SpreadTable } from '../../domain/market/rules';
import { usualTerms, type Security } from '../../domain/market/securities/spreads';
import { checkText } from '../../domain/text';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = {
  forms: [['stock_code', 'spread_table']],
  optional: ['name', 'category'],
  synonyms: {
    name: ['Name of Securities'],
    // HKEX puts the key to its codes in the heading, and has lengthened it with each new part.
    spread_table: [
      'Spread Table 1 = Part A 3 = Part B',
      'Spread Table 1 = Part A 3 = Part B 5 = Part D',
      'Spread Table 1 = Part A 3 = Part B 5 = Part D 4 & 6 = Part E',
    ],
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

const EXCHANGE_TRADED = /exchange traded|^ET[FP]s?$/i;
const STRUCTURED = /derivative warrant|inline warrant|callable bull|structured|^CBBCs?$/i;

function readSpreadTable(text: string): SpreadTable {
  const table = TABLES.get(text.toUpperCase().replace(/^0(?=\d)/, ''));
  if (table) return table;
  throw new InputError(`${quoted(text)} is not a spread table. Give A, B, D or E, or HKEX's code 1, 3, 5, 4 or 6.`);
}

/** HKEX's list of securities. It takes effect on the import's date. */
export function readSecurityFile(source: Source, context: ReadContext): Promise<Lined<Security>[]> {
  const lines = new Map<string, number>();
  return readTable(source, LAYOUT, context, (row) => {
    const stockCode = row.required('stock_code', parseStockCode);
    const usual = usualTerms(row.required('spread_table', readSpreadTable));
    const category = row.text('category');
    if (lines.has(stockCode)) throw new InputError(`Line ${lines.get(stockCode)} also lists ${stockCode}. Keep one.`);
    lines.set(stockCode, row.line);
    return {
      line: row.line,
      stockCode,
      name: row.optional('name', (text) => checkText(text, 'name')),
      effectiveFrom: context.date,
      spreadTable: usual.spreadTable,
      exchangeTradedProduct: usual.exchangeTradedProduct || EXCHANGE_TRADED.test(category),
      structuredProduct: usual.structuredProduct || STRUCTURED.test(category),
    };
  });
}
