import { checkClass, classKey, type StockClass } from '../../domain/classes';
import { InputError } from '../../domain/errors';
import { Rulebook } from '../../domain/rules/rulebook';
import { CONTRACT_KINDS, type ContractKind } from '../../domain/series';
import { checkText } from '../../domain/text';
import type { IsoDate } from '../../domain/time';
import { oneOf } from '../cells';
import { words } from '../headings';
import { readDate } from '../notation/dates';
import { FileError, type Source } from '../source';
import { contradiction, readTable, type Layout, type Lined, type ReadContext, type Row } from '../table';

const TERMS = ['code', 'stock_code', 'contract_size', 'position_limit'] as const;
const OPTIONAL = ['kind', 'effective_from', 'name', 'adjusted_from'] as const;
type Column = (typeof TERMS | typeof OPTIONAL)[number];

/** HKEX's "Tier No." is a tier of fees. It is no synonym of anything. */
const LAYOUT: Layout<Column> = {
  forms: [TERMS],
  optional: OPTIONAL,
  isPublishedList: true,
  synonyms: {
    code: words('hkats code, class, class code, root, HKATS代號, HKATS代碼, 類別代號'),
    kind: words('type, contract type, product type, 類型, 合約類型'),
    contract_size: words(
      'shares per contract, multiplier, contract multiplier, 合約股數, 合約乘數, 合約單位, 合約買賣單位',
    ),
    position_limit: words('limit, position limits, 持倉限額, 持倉上限'),
    name: words('underlying stock name, underlying name, stock name, 正股名稱, 相關股票名稱, 股份名稱, 股票名稱'),
  },
};

const readKind = oneOf(CONTRACT_KINDS, {
  OPTIONS: words('option, opt, stock options, 期權, 股票期權'),
  FUTURES: words('future, fut, stock futures, 期貨, 股票期貨'),
});

export async function readClassFile(source: Source, context: ReadContext): Promise<Lined<StockClass>[]> {
  const seen = new Map<string, Lined<StockClass>>();
  let listKind: ContractKind | undefined;
  const kindOf = (row: Row<Column>): ContractKind => {
    if (row.has('kind')) return row.required('kind', readKind);
    if (listKind) return listKind;
    listKind = kindOfList(row, source);
    context.problems.notice(
      source.name,
      null,
      `The file has no kind column, and is read as HKEX's list of stock ${listKind.toLowerCase()}.`,
    );
    return listKind;
  };
  const classes = await readTable(source, LAYOUT, context, (row) => {
    const terms = {
      line: row.line,
      code: row.text('code').toUpperCase(),
      stockCode: row.need('stock_code', 'stockCode'),
      contractSize: row.need('contract_size', 'decimal'),
      positionLimit: row.count('position_limit'),
      effectiveFrom: row.date('effective_from') ?? dateInHeading(row) ?? context.date,
      name: row.optional('name', (text) => checkText(text, 'name')),
      adjustedFrom: row.code('adjusted_from')?.toUpperCase() ?? null,
      kind: kindOf(row),
    };
    const earlier = seen.get(classKey(checkClass(terms)));
    if (earlier && (earlier.positionLimit !== terms.positionLimit || earlier.adjustedFrom !== terms.adjustedFrom)) {
      throw contradiction(earlier.line, terms.code, `another limit from ${terms.effectiveFrom}`);
    }
    seen.set(classKey(terms), terms);
    return terms;
  });
  const rulebook = new Rulebook(context.rulebook.data, [...context.rulebook.classes, ...classes]);
  for (const terms of classes) context.problems.attempt(source.name, terms.line, () => rulebook.checkClassFits(terms));
  return classes;
}

/** HKEX lists options and futures apart. With no word of either, its own headings are taken to mean options. */
function kindOfList(row: Row<Column>, source: Source): ContractKind {
  const title = `${row.context.title} ${source.name.replace(/.*[\\/]/, '')}`;
  const [isOptions, isFutures] = [/option|期[權权]/i.test(title), /future|期[貨货]/i.test(title)];
  if (/hkats/i.test(row.heading('code')) && !(isOptions && isFutures)) return isFutures ? 'FUTURES' : 'OPTIONS';
  throw new FileError(
    'The header lacks the column kind. Add it, with OPTIONS or FUTURES in each row.',
    row.context.header.line,
  );
}

/** As in "Position Limit (Effective from 1 April 2026)". */
function dateInHeading(row: Row<Column>): IsoDate | null {
  const heading = row.heading('position_limit').normalize('NFKC');
  const remark = /\(([^()]*(?:effective|生效)[^()]*)\)/i.exec(heading)?.[1];
  if (remark === undefined) return null;
  try {
    return readDate(
      remark.replace(/\b(with|effective|from|on|date)\b|生效|日期|[由自於于起:]/gi, '').trim(),
      row.context.conventions.orderOf,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new FileError(`In the heading of the limit, ${error.message}`, row.context.header.line);
  }
}
