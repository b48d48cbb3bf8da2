import { checkClass, classKey, parseStockCode, type StockClass } from '../../domain/classes';
import { parseDecimal } from '../../domain/decimal';
import { InputError } from '../../domain/errors';
import { Rulebook } from '../../domain/rules/rulebook';
import { CONTRACT_KINDS } from '../../domain/series';
import { checkText } from '../../domain/text';
import { parseDate } from '../../domain/time';
import { oneOf, readCount } from '../cells';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = {
  forms: [['code', 'kind', 'stock_code', 'contract_size', 'position_limit']],
  optional: ['effective_from', 'name', 'adjusted_from'],
} as const;

export async function readClassFile(source: Source, context: ReadContext): Promise<Lined<StockClass>[]> {
  const seen = new Map<string, Lined<StockClass>>();
  const classes = await readTable(source, LAYOUT, context, (row) => {
    const terms = {
      line: row.line,
      code: row.text('code').toUpperCase(),
      kind: row.required('kind', oneOf(CONTRACT_KINDS)),
      stockCode: row.required('stock_code', parseStockCode),
      contractSize: row.required('contract_size', parseDecimal),
      positionLimit: row.optional('position_limit', readCount),
      effectiveFrom: row.optional('effective_from', parseDate) ?? context.date,
      name: row.optional('name', (text) => checkText(text, 'name')),
      adjustedFrom: row.optional('adjusted_from', (text) => text.toUpperCase()),
    };
    const earlier = seen.get(classKey(checkClass(terms)));
    if (earlier && (earlier.positionLimit !== terms.positionLimit || earlier.adjustedFrom !== terms.adjustedFrom)) {
      throw new InputError(
        `Line ${earlier.line} gives ${terms.code} another limit from ${terms.effectiveFrom}. Keep one.`,
      );
    }
    seen.set(classKey(terms), terms);
    return terms;
  });
  const rulebook = new Rulebook(context.rulebook.data, [...context.rulebook.classes, ...classes]);
  for (const terms of classes) context.problems.attempt(source.name, terms.line, () => rulebook.checkClassFits(terms));
  return classes;
}
