import type { Actor } from '../domain/access';
import { checkClass, classFamily, classKey, parseStockCode, type StockClass } from '../domain/classes';
import { atPath, InputError, quoted } from '../domain/errors';
import { Rulebook } from '../domain/rules/rulebook';
import { checkText } from '../domain/text';
import { StockClassRow } from '../store/entities/rules';
import type { App } from './app';
import { audit } from './audit';
import type { View } from './book/book';
import type { Desk } from './book/desk';
import { revise } from './book/revision';
import { pageOf, type Page, type PageRequest } from './paging';

export type ClassRequest = Pick<StockClass, 'code' | 'kind' | 'stockCode' | 'contractSize'> & {
  readonly [Field in 'positionLimit' | 'effectiveFrom' | 'name' | 'adjustedFrom']?: StockClass[Field] | null;
};

/** Past terms and those to come, by root, kind and date. */
export function listClasses(
  { regime: { rulebook } }: View,
  { code, ...page }: { readonly code?: string | null } & PageRequest,
): Promise<Page<StockClass>> {
  const classes = rulebook.classes.filter((terms) => code == null || terms.code === code);
  if (code != null && classes.length === 0)
    throw new InputError(`No class has the root ${quoted(code)}.`, 'NOT_FOUND', ['code']);
  return pageOf(page, classes, classKey);
}

export function setClass({ book }: App, actor: Actor, request: ClassRequest): Promise<StockClass> {
  return book.change(actor, async (desk) => {
    const { code, kind, contractSize, positionLimit = null, name = null, adjustedFrom = null } = request;
    const terms = checkClass({
      code,
      kind,
      stockCode: atPath(['stockCode'], () => parseStockCode(request.stockCode)),
      contractSize,
      positionLimit,
      effectiveFrom: request.effectiveFrom ?? desk.reference.regime.date,
      name: name === null ? null : atPath(['name'], () => checkText(name, 'name')),
      adjustedFrom,
    });
    await addClasses(desk, [terms], null);
    audit(desk, 'class.set', classFamily(terms), terms);
    return terms;
  });
}

/** Adds dated terms, and brings in at once those already in force. */
export async function addClasses(desk: Desk, classes: readonly StockClass[], jobId: string | null): Promise<void> {
  const { data, classes: loaded } = desk.reference.regime.rulebook;
  const rulebook = new Rulebook(data, [...loaded, ...classes]);
  for (const terms of new Map(classes.map((terms) => [classKey(terms), terms])).values()) {
    rulebook.checkClassFits(terms);
    const { code, kind, stockCode, contractSize, positionLimit, effectiveFrom, name, adjustedFrom } = terms;
    const row = { code, kind, stockCode, contractSize, positionLimit, effectiveFrom, name, adjustedFrom };
    desk.tx.em.create(StockClassRow, { ...row, ...desk.stamp });
  }
  await revise(desk, ['rules'], desk.cause('CLASS', jobId));
}
