import { checkEntryValue } from '../../domain/capital/entries';
import type { Margins } from '../../domain/capital/excess';
import type { Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { entryOf } from '../../domain/maps';
import type { IsoDate } from '../../domain/time';
import { words } from '../headings';
import type { Source } from '../source';
import { contradiction, readTable, type Layout, type Lined, type ReadContext, type Row } from '../table';

const FIGURES = ['participant', 'gross_margin', 'net_margin'] as const;
const OPTIONAL = ['date', 'currency'] as const;
type Column = (typeof FIGURES | typeof OPTIONAL)[number];

const inDollars = (list: string): string[] => words(list).flatMap((word) => [word, `${word} HKD`, `${word} HK$`]);

const LAYOUT: Layout<Column> = {
  forms: [FIGURES],
  optional: OPTIONAL,
  synonyms: {
    participant: words('participant code, participant id, clearing participant, 參與者, 結算參與者'),
    gross_margin: inDollars('gross margin, gross margin liability, gross margin liabilities, 總額按金, 總額保證金'),
    net_margin: inDollars('net margin, net margin liability, net margin liabilities, 淨額按金, 淨額保證金'),
    date: words('report date, margin date, close date, position date, 報告日期, 結算日'),
    currency: words('ccy, 貨幣, 货币, 幣種'),
  },
};

/** The clearing house's own figures for one participant at one close, in Hong Kong dollars. */
export interface ReportedMargins extends Margins {
  readonly participant: string;
  readonly date: IsoDate;
}

function amountOf(row: Row<Column>, column: Column): Decimal | null {
  const amount = row.decimal(column);
  return amount && checkEntryValue('REPORTED_NET_MARGIN', amount);
}

function requireHongKongDollars(currency: string): void {
  if (/^(HKD|HK\$|港[元幣币])?$/i.test(currency)) return;
  throw new InputError(`The row is in ${quoted(currency)}. Give each participant's totals in HKD.`, 'CONFLICT');
}

const spell = ({ grossMargin, netMargin }: Margins): string => `${grossMargin?.toFixed()} ${netMargin?.toFixed()}`;

export function readReportedMarginFile(
  source: Source,
  context: ReadContext,
  lastClosed: IsoDate,
): Promise<Lined<ReportedMargins>[]> {
  const { rulebook } = context;
  const seen = new Map<string, Lined<ReportedMargins>>();
  return readTable(source, LAYOUT, context, (row) => {
    const participant = row.need('participant', 'code');
    requireHongKongDollars(row.text('currency'));
    const date = rulebook.requireInHistory(row.date('date') ?? context.date);
    if (date > lastClosed) throw new InputError(`${date} has not closed. The latest close is that of ${lastClosed}.`);
    if (!rulebook.sessions.isTradingDay(date))
      throw new InputError(`${date} is not a trading day, so it has no close.`);
    const [grossMargin, netMargin] = [amountOf(row, 'gross_margin'), amountOf(row, 'net_margin')];
    if (!grossMargin && !netMargin) throw new InputError('The row has neither a gross_margin nor a net_margin.');
    const margins = { line: row.line, participant, date, grossMargin, netMargin };
    const earlier = entryOf(seen, `${date} ${participant}`, () => margins);
    if (spell(earlier) !== spell(margins)) throw contradiction(earlier.line, participant, `other margins for ${date}`);
    return earlier === margins ? margins : undefined;
  });
}
