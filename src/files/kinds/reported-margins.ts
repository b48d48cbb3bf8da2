import { checkEntryValue } from '../../domain/capital/entries';
import type { Margins } from '../../domain/capital/excess';
import { parseDecimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { checkCode } from '../../domain/text';
import { parseDate, type IsoDate } from '../../domain/time';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = { forms: [['participant', 'gross_margin', 'net_margin']], optional: ['date'] } as const;

/** The clearing house's own figures for one participant at one close, in Hong Kong dollars. */
export interface ReportedMargins extends Margins {
  readonly participant: string;
  readonly date: IsoDate;
}

const readAmount = (text: string): Decimal => checkEntryValue('REPORTED_NET_MARGIN', parseDecimal(text));

export function readReportedMarginFile(
  source: Source,
  context: ReadContext,
  lastClosed: IsoDate,
): Promise<Lined<ReportedMargins>[]> {
  const { rulebook } = context;
  const lines = new Map<string, number>();
  return readTable(source, LAYOUT, context, (row) => {
    const participant = checkCode(row.text('participant'), 'participant');
    const date = rulebook.requireInHistory(row.optional('date', parseDate) ?? context.date);
    if (date > lastClosed) throw new InputError(`${date} has not closed. The latest close is that of ${lastClosed}.`);
    if (!rulebook.sessions.isTradingDay(date))
      throw new InputError(`${date} is not a trading day, so it has no close.`);
    const [grossMargin, netMargin] = [row.optional('gross_margin', readAmount), row.optional('net_margin', readAmount)];
    if (!grossMargin && !netMargin) throw new InputError('The row has neither a gross_margin nor a net_margin.');
    const earlier = lines.get(`${date} ${participant}`);
    if (earlier) throw new InputError(`Line ${earlier} already gives ${quoted(participant)} for ${date}. Keep one.`);
    lines.set(`${date} ${participant}`, row.line);
    return { line: row.line, participant, date, grossMargin, netMargin };
  });
}
