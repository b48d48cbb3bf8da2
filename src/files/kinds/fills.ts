import { InputError, quoted } from '../../domain/errors';
import type { FillRequest } from '../../domain/fills';
import { POSITION_EFFECTS, SIDES } from '../../domain/positions';
import { seriesName } from '../../domain/series';
import { businessDateOf, type IsoDate } from '../../domain/time';
import { oneOf } from '../cells';
import { words } from '../headings';
import { isNone } from '../notation/numbers';
import { theOption } from '../read-options';
import { OPTION_COLUMNS, SERIES_FORMS, seriesReader, type SeriesColumn } from '../series-columns';
import type { Source } from '../source';
import { readTable, type Layout, type Lined, type ReadContext, type Row } from '../table';

type Column =
  'id' | 'account' | SeriesColumn | 'side' | 'quantity' | 'effect' | 'price' | 'executed_at' | 'date' | 'order_id';

const LAYOUT: Layout<Column> = {
  forms: SERIES_FORMS.map((series) => ['id', 'account', ...series, 'side', 'quantity']),
  optional: [...OPTION_COLUMNS, 'effect', 'price', 'executed_at', 'date', 'order_id'],
  synonyms: {
    id: words(`fill id, trade id, trade no, trade number, trade ref, deal id, deal no, exec id, execution id, 成交編號,
      成交號, 交易編號`),
    series: words('code, 代碼, 代號'),
    side: words('trade side, trd side, 交易方向'),
    quantity: words('fill qty, filled qty, trade qty, executed qty, last qty, 成交數量, 成交量, 成交張數'),
    effect: words('open close, o/c, position effect, 開平, 開平倉, 開倉平倉'),
    price: words('fill price, trade price, execution price, last px, 價格, 成交價, 成交價格'),
    executed_at: words(`time, trade time, fill time, execution time, exec time, date time, trade date time, timestamp,
      transact time, create time, 時間, 成交時間, 交易時間`),
    date: words('execution date, 成交日期'),
    order_id: words('order no, order number, order ref, 訂單編號, 訂單號, 委託編號'),
  },
};

const readSide = oneOf(SIDES, {
  BUY: words('b, bot, bought, buy back, 買, 買入'),
  SELL: words('s, sld, sold, sell short, 賣, 賣出, 沽, 沽出, 賣空, 沽空'),
});
const readEffect = oneOf(POSITION_EFFECTS, { OPEN: words('o, 開, 開倉'), CLOSE: words('c, 平, 平倉') });
/** The hours of the night session, whose trades some systems date by the next day's clearing. */
const NIGHT = /^(1[7-9]|2\d|0[0-2]):/;

export function readFillFile(source: Source, context: ReadContext): Promise<Lined<FillRequest>[]> {
  const nameOf = seriesReader<Column, string>((series) => seriesName(series, true));
  let hasNotedTime = false;
  return readTable(source, LAYOUT, context, (row) => {
    const side = row.required('side', readSide);
    const quantity = row.need('quantity', side === 'SELL' ? 'signedCount' : 'count');
    const executedAt = executionTime(row);
    const unread = executedAt || hasNotedTime ? undefined : row.unreadCell(/\d:\d\d/);
    if (unread) {
      hasNotedTime = true;
      const mend = `If it is the fill's, give ${theOption('columns')} as ${quoted(`executed_at=${unread.heading}`)}.`;
      context.problems.notice(
        source.name,
        row.line,
        `The fill is taken as new, and the time in its row is not read. ${mend}`,
      );
    }
    return {
      line: row.line,
      id: row.need('id', 'code'),
      account: row.need('account', 'code'),
      series: nameOf(row, executedAt ? businessDateOf(executedAt) : context.date),
      side,
      quantity: Math.abs(quantity),
      effect: isNone(row.text('effect')) ? null : row.required('effect', readEffect),
      price: row.decimal('price'),
      executedAt,
      orderId: row.code('order_id'),
    };
  });
}

/** The time decides whether a snapshot already holds the fill, so it is never guessed. */
function executionTime(row: Row<Column>): Date | null {
  const dateOfTime = (time: string): IsoDate | null => {
    if (!NIGHT.test(time)) return row.date('date');
    throw new InputError(
      "The time is in the night session, where a date beside it may be the next day's. Give both in executed_at, like 2026-03-10 21:15:00.",
    );
  };
  const instant = row.instant('executed_at', dateOfTime);
  if (instant) return instant;
  if (/\d:\d\d/.test(row.text('date'))) return row.instant('date');
  const date = row.date('date');
  if (date === null || date === row.context.date) return null;
  throw new InputError(`The fill is dated ${date}, but has no time. Give one in executed_at.`);
}
