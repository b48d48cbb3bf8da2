import { parseStockCode } from '../../domain/classes';
import { atPath, InputError } from '../../domain/errors';
import type { SpreadTable } from '../../domain/market/rules';
import { usualTerms, type Security, type SecurityTerms } from '../../domain/market/securities/spreads';
import type { IsoDate } from '../../domain/time';
import { readSecurities } from '../../store/market/securities';
import type { Sql } from '../../store/sql';
import { readPage, type Page, type PageRequest } from '../paging';

/** A security by its code, or by what it is. What is said outright stands over what is loaded or usual. */
export interface SecurityRequest {
  readonly stockCode?: string | null;
  readonly table?: SpreadTable | null;
  readonly exchangeTradedProduct?: boolean | null;
  readonly structuredProduct?: boolean | null;
}

const readCode = (text: string): string => atPath(['stockCode'], () => parseStockCode(text));

export async function termsOf(sql: Sql, request: SecurityRequest, date: IsoDate): Promise<SecurityTerms> {
  const { stockCode, table } = request;
  if ((stockCode == null) === (table == null))
    throw new InputError('Give either a stock code or a table.', 'INVALID', ['table']);
  const terms = table ? usualTerms(table) : await requireSecurity(sql, readCode(stockCode ?? ''), date);
  return {
    spreadTable: terms.spreadTable,
    exchangeTradedProduct: request.exchangeTradedProduct ?? terms.exchangeTradedProduct,
    structuredProduct: request.structuredProduct ?? terms.structuredProduct,
  };
}

async function requireSecurity(sql: Sql, stockCode: string, date: IsoDate): Promise<Security> {
  const [security] = await readSecurities(sql, date, { stockCode }, 1);
  if (security) return security;
  const message = `The spread table of ${stockCode} on ${date} is not known. Import a list of securities that has it.`;
  throw new InputError(message, 'NOT_FOUND', ['stockCode']);
}

export async function listSecurities(
  sql: Sql,
  request: PageRequest & Pick<SecurityRequest, 'stockCode'>,
  date: IsoDate,
): Promise<Page<Security>> {
  const stockCode = request.stockCode == null ? null : readCode(request.stockCode);
  if (stockCode !== null) await requireSecurity(sql, stockCode, date);
  return readPage<Security>(request, { shape: ['text'], valuesOf: (node) => [node.stockCode] }, ([after], limit) =>
    readSecurities(sql, date, { stockCode, after }, limit),
  );
}
