import type { Security } from '../../domain/market/securities/spreads';
import type { IsoDate } from '../../domain/time';
import { Columns, Where, type Sql } from '../sql';

const columns = new Columns<Security>({
  stock_code: ['text', (security) => security.stockCode],
  effective_from: ['date', (security) => security.effectiveFrom],
  name: ['text', (security) => security.name],
  spread_table: ['text', (security) => security.spreadTable],
  exchange_traded_product: ['boolean', (security) => security.exchangeTradedProduct],
  structured_product: ['boolean', (security) => security.structuredProduct],
});

/** Each replaces any entry with its code and date. */
export function saveSecurities(sql: Sql, securities: readonly Security[]): Promise<void> {
  return columns.insert(
    sql,
    'securities',
    securities,
    `on conflict (stock_code, effective_from) do update set (name, spread_table, exchange_traded_product, structured_product)
       = (excluded.name, excluded.spread_table, excluded.exchange_traded_product, excluded.structured_product)`,
  );
}

/** Each security as it stands on a date, by code. */
export function readSecurities(
  sql: Sql,
  date: IsoDate,
  { stockCode, after }: { readonly stockCode?: string | null; readonly after?: string },
  limit: number,
): Promise<Security[]> {
  const where = new Where()
    .and('effective_from <= ?', date)
    .and('stock_code = ?', stockCode)
    .and('stock_code > ?', after);
  return sql.query<Security>(
    `select distinct on (stock_code) stock_code as "stockCode", effective_from as "effectiveFrom", name,
       spread_table as "spreadTable", exchange_traded_product as "exchangeTradedProduct",
       structured_product as "structuredProduct"
     from securities ${where.clause} order by stock_code, effective_from desc limit ${limit}`,
    where.values,
  );
}
