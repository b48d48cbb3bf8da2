import { InputError, quoted } from '../../domain/errors';
import { entryOf } from '../../domain/maps';
import { addHoldings, checkHolding, FLAT, type Holding, type Position } from '../../domain/positions';
import { seriesKey, type SeriesKey } from '../../domain/series';
import { oneOf } from '../cells';
import { words } from '../headings';
import { noteLookalikes } from '../lookalikes';
import { readDate } from '../notation/dates';
import { theOption } from '../read-options';
import { OPTION_COLUMNS, SERIES_FORMS, seriesReader, type SeriesColumn } from '../series-columns';
import { FileError, type Source } from '../source';
import { readTable, type Layout, type Lined, type ReadContext, type Row } from '../table';

type Column = 'account' | SeriesColumn | 'long' | 'short' | 'net' | 'side' | 'quantity' | 'as_at';

const QUANTITY_FORMS = [['long', 'short'], ['net'], ['quantity']] as const;
const LAYOUT: Layout<Column> = {
  forms: SERIES_FORMS.flatMap((series) =>
    QUANTITY_FORMS.map((quantity) => ['account', ...series, ...quantity] as const),
  ),
  optional: [...OPTION_COLUMNS, 'side', 'as_at'],
  synonyms: {
    series: words('code, 代碼, 代號'),
    long: words(`long qty, long quantity, long position, long positions, long pos, long contracts, long lots, gross long,
      qty long, 長倉, 好倉, 多倉, 多頭, 長倉數量, 好倉數量, 多頭持倉, 買入持倉, 多單`),
    short: words(`short qty, short quantity, short position, short positions, short pos, short contracts, short lots,
      gross short, qty short, 短倉, 淡倉, 空倉, 空頭, 沽倉, 短倉數量, 淡倉數量, 空頭持倉, 賣出持倉, 空單`),
    net: words(
      'net qty, net quantity, net position, net pos, net contracts, net lots, 淨倉, 淨持倉, 淨額, 淨數量, 淨頭寸, 淨倉位',
    ),
    quantity: words('position, pos, position qty, open position, holding, 持倉, 持倉量, 持倉數量, 持有數量, 頭寸'),
    as_at: words('date, as of, as of date, business date, position date, report date, 日期, 持倉日期'),
  },
};

const readSide = oneOf(['LONG', 'SHORT'], {
  LONG: words('l, b, buy, bought, 長, 長倉, 好, 好倉, 多, 多倉, 多頭, 買, 買入'),
  SHORT: words('s, sell, sold, 短, 短倉, 淡, 淡倉, 空, 空倉, 空頭, 賣, 賣出, 沽, 沽出, 沽倉'),
});
const SHORT_WORD = /^(s|sh|sht|short|sell|sold|sld|[短淡空沽][倉仓頭头]?|[賣卖沽]出?)$/i;

/** Each account's positions by series. An account whose rows are all zero is still there: it is flat. */
export type PositionFile = Map<string, Map<SeriesKey, Lined<Position>>>;

export interface Positions {
  readonly accounts: PositionFile;
  /** The accounts with a bad row. None of their rows is kept, since part of an account could hide its breach. */
  readonly skipped: ReadonlySet<string>;
  /** The series as the file spells them. */
  readonly names: ReadonlySet<string>;
}

/** Repeated rows add up. Long and short stay as they stand, and are never netted. */
export async function readPositions(source: Source, context: ReadContext): Promise<Positions> {
  const accounts: PositionFile = new Map();
  const skipped = new Set<string>();
  const names = new Set<string>();
  const seriesOf = seriesReader<Column, SeriesKey>(seriesKey);
  const requireOneDay = oneDayGuard(source, context);
  let account = '';

  const read = (row: Row<Column>): undefined => {
    // An account's rows mostly come together, and then share one check and one string.
    if (account === '' || account !== row.text('account')) account = row.need('account', 'code');
    const series = seriesOf(row);
    names.add(row.text('series'));
    const holding = holdingOf(row);
    if (row.has('as_at')) requireOneDay(row);
    if (holding === null)
      context.problems.notice(source.name, row.line, 'The row gives no quantity, so it is taken as none.');
    const positions = entryOf(accounts, account, () => new Map<SeriesKey, Lined<Position>>());
    const earlier = positions.get(series);
    const { long, short } = earlier ? checkHolding(addHoldings(earlier, holding ?? FLAT)) : (holding ?? FLAT);
    positions.set(series, { account, series, long, short, line: earlier?.line ?? row.line });
  };
  const skipAccount = (row: Row<Column>, isAligned: boolean): boolean => {
    const owner = attempt(() => row.code('account'));
    const hasSeries = attempt(() => seriesOf(row)) !== null;
    // With cells astray, what stands under the heading may be no account at all.
    const isAstray = isAligned
      ? !hasSeries && attempt(() => row.series('account')) !== null
      : !hasSeries || !leadsWithAccount(row);
    if (owner === null || isAstray) return false;
    skipped.add(owner);
    return true;
  };
  await readTable(source, LAYOUT, context, read, skipAccount);
  noteLookalikes(accounts.keys(), source, context.problems);
  for (const code of skipped) accounts.delete(code);
  return { accounts, skipped, names };
}

function leadsWithAccount({ context: { header } }: Row<Column>): boolean {
  return (header.indexes.get('account') ?? 0) < (header.indexes.get('series') ?? header.indexes.get('root') ?? 0);
}

function attempt<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The books of several days would add up to one that was never held. */
function oneDayGuard({ name }: Source, { date, problems }: ReadContext): (row: Row<Column>) => void {
  let first: { day: string; line: number } | undefined;
  return (row) => {
    const day = row.text('as_at').replace(/[T ]\d\d?:\d\d.*/, '');
    if (day === '' || day === first?.day) return;
    if (!first) {
      const stated = attempt(() => readDate(day, row.context.conventions.orderOf));
      if (stated && stated !== date) {
        problems.notice(
          name,
          row.line,
          `The positions are of ${stated}, but are taken as of ${date}. If that is wrong, give their date.`,
        );
      }
      first = { day, line: row.line };
      return;
    }
    throw new FileError(
      `The row is of ${quoted(day)}, and line ${first.line} of ${quoted(first.day)}. Keep one day's positions, or if ${quoted(row.heading('as_at'))} means something else, give ${theOption('columns')} as "as_at=".`,
      row.line,
    );
  };
}

/** Null if every quantity is blank. Quantities that are given in two ways must agree. */
function holdingOf(row: Row<Column>): Holding | null {
  const net = netOf(row);
  const long = row.count('long');
  // Some reports print shorts with a minus, but only a net beside them can show that this one does.
  const short = net === null ? row.count('short') : row.signedCount('short');
  if (long === null && short === null) {
    if (net !== null) return { long: Math.max(net, 0), short: Math.max(-net, 0) };
    const isBlank = (['long', 'short', 'net', 'quantity'] as const).every((column) => row.text(column) === '');
    if (!isBlank && row.signedCount('quantity'))
      throw new InputError('The row has a quantity, but no long, short or net.');
    return isBlank ? null : FLAT;
  }
  const holding = { long: long ?? 0, short: Math.abs(short ?? 0) };
  if (net !== null && net !== holding.long - holding.short) {
    throw new InputError(`The net of ${net} is not the long of ${holding.long} less the short of ${holding.short}.`);
  }
  return holding;
}

function netOf(row: Row<Column>): number | null {
  const isGross = row.has('long') && row.has('short');
  const figure = row.signedCount(row.has('net') || isGross ? 'net' : 'quantity');
  if (isGross || !figure) return figure;
  if (!row.has('side')) {
    if (figure > 0) refuseUnreadSide(row);
    return figure;
  }
  if (row.text('side') === '' && (figure < 0 || row.has('net'))) return figure;
  if (row.required('side', readSide) === 'SHORT') return -Math.abs(figure);
  if (figure < 0) throw new InputError(`The side is long, but the quantity is ${figure}. Mend one of them.`);
  return figure;
}

/** Were the side's heading not recognised, every short would pass for a long. */
function refuseUnreadSide(row: Row<Column>): void {
  const sign = row.unreadCell(SHORT_WORD);
  if (!sign) return;
  throw new FileError(
    `The ${quoted(sign.heading)} is ${quoted(sign.text)}, as for a short, but the quantity is positive. If that column is the side, give ${theOption('columns')} as ${quoted(`side=${sign.heading}`)}; if not, remove it.`,
    row.line,
  );
}
