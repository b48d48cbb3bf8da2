import { parseDecimal } from '../../domain/decimal';
import type { FillRequest } from '../../domain/fills';
import { POSITION_EFFECTS, SIDES } from '../../domain/positions';
import { parseInstant } from '../../domain/time';
import { oneOf, readCount } from '../cells';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = {
  forms: [['id', 'account', 'series', 'side', 'quantity']],
  optional: ['effect', 'price', 'executed_at', 'order_id'],
} as const;

export function readFillFile(source: Source, context: ReadContext): Promise<Lined<FillRequest>[]> {
  return readTable(source, LAYOUT, context, (row) => ({
    line: row.line,
    id: row.text('id'),
    account: row.text('account'),
    series: row.required('series', String),
    side: row.required('side', oneOf(SIDES)),
    quantity: row.required('quantity', readCount),
    effect: row.optional('effect', oneOf(POSITION_EFFECTS)),
    price: row.optional('price', parseDecimal),
    executedAt: row.optional('executed_at', parseInstant),
    orderId: row.optional('order_id', String),
  }));
}
