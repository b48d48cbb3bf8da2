import { decimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { entryOf, groupBy } from '../../domain/maps';
import { compareText } from '../../domain/text';
import { businessDaysIn, reviewPeriod, reviewYearOn } from '../../domain/tiering/timetable';
import { faultOf, type Turnover } from '../../domain/tiering/turnover';
import { yearOf, type IsoDate } from '../../domain/time';
import { words } from '../headings';
import type { Source } from '../source';
import { contradiction, readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = {
  forms: [
    ['stock_code', 'issued_shares', 'turnover_shares'],
    ['stock_code', 'issued_shares', 'date', 'volume'],
  ],
  optional: ['year'],
  // A bare "Turnover" is in dollars in HKEX's reports, so it is no synonym.
  synonyms: {
    issued_shares: words('shares issued, shares in issue, shares outstanding, 已發行股份, 已發行股數, 已發行股份數目'),
    turnover_shares: words('turnover in shares, total shares traded, total volume, 總成交股數, 總成交量'),
    volume: words('shares traded, daily volume, 成交股數, 成交量'),
    year: words('review year, 年份, 年度'),
  },
} as const;

/** A period's total, or with a date one day's volume. */
interface Entry extends Lined<Omit<Turnover, 'missingDays'>> {
  readonly date: IsoDate | null;
}

/** A figure that is blank or absurd is kept, with a notice: it holds back its own class, and no other. */
export async function readTurnoverFile(source: Source, context: ReadContext): Promise<Turnover[]> {
  const { rulebook, problems } = context;
  const entries = inPeriod(await readEntries(source, context), source, context);
  if (entries.length === 0 && !problems.hasErrors) {
    problems.error(source.name, null, 'The file has no turnover of any review period, such as June to November.');
  }
  const businessDays = new Map<number, IsoDate[]>();
  return [...groupBy(entries, ({ stockCode, year }) => `${stockCode} ${year}`).values()].map((ofStock) => {
    const [{ line, stockCode, year, date, issuedShares, turnoverShares }] = ofStock as [Entry];
    const days = (): IsoDate[] => businessDaysIn(reviewPeriod(year, rulebook), rulebook.calendar);
    const figures = date
      ? addUp(ofStock, entryOf(businessDays, year, days))
      : { issuedShares, turnoverShares, missingDays: [] };
    const turnover = { stockCode, year, ...figures };
    const fault = faultOf(turnover, rulebook, context.date);
    if (fault) problems.notice(source.name, line, `${fault} Until then a review leaves its classes unchanged.`);
    return turnover;
  });
}

async function readEntries(source: Source, context: ReadContext): Promise<Entry[]> {
  const { rulebook, problems } = context;
  const defaultYear = reviewYearOn(context.date, rulebook);
  const entries = new Map<string, Entry>();
  await readTable(source, LAYOUT, context, (row) => {
    const date = row.has('date') ? row.need('date', 'date') : null;
    if (date) rulebook.calendar.requireCovered(date);
    const entry = {
      line: row.line,
      date,
      stockCode: row.need('stock_code', 'stockCode'),
      year: date ? yearOf(date) : (row.optional('year', parseYear) ?? defaultYear),
      issuedShares: row.whole('issued_shares'),
      turnoverShares: row.whole(date && row.has('volume') ? 'volume' : 'turnover_shares'),
    };
    if (date && entry.turnoverShares?.lt(0)) throw new InputError("A day's volume cannot be negative.");
    const key = `${entry.stockCode} for ${date ?? entry.year}`;
    const earlier = entries.get(key);
    if (!earlier) entries.set(key, entry);
    else if (spell(earlier) !== spell(entry)) {
      throw contradiction(earlier.line, entry.stockCode, `other figures for ${date ?? entry.year}`);
    } else problems.notice(source.name, row.line, `It repeats line ${earlier.line}, and is counted once.`);
  });
  return [...entries.values()];
}

const spell = ({ issuedShares, turnoverShares }: Entry): string =>
  `${issuedShares?.toFixed()} ${turnoverShares?.toFixed()}`;

function parseYear(text: string): number {
  if (!/^2\d{3}$/.test(text)) throw new InputError(`${quoted(text)} is not a year. Write it like 2026.`);
  return Number(text);
}

function inPeriod(entries: readonly Entry[], { name }: Source, { rulebook, problems }: ReadContext): Entry[] {
  let outside = 0;
  const kept = entries.filter(({ line, date, year, turnoverShares }) => {
    if (date === null) return true;
    const { from, to } = reviewPeriod(year, rulebook);
    if (date < from || date > to) outside += 1;
    else if (rulebook.calendar.isBusinessDay(date)) return true;
    else if (turnoverShares?.gt(0)) problems.notice(name, line, `${date} is no business day, so it is left out.`);
    return false;
  });
  if (outside > 0) problems.notice(name, null, `Rows outside the review period are left out: ${outside}.`);
  return kept;
}

/** The issued shares are the last that the period gives. */
function addUp(entries: readonly Entry[], businessDays: readonly IsoDate[]): Omit<Turnover, 'stockCode' | 'year'> {
  const given = new Set(entries.filter(({ turnoverShares }) => turnoverShares).map(({ date }) => date));
  const byDate = entries.toSorted((a, b) => compareText(a.date ?? '', b.date ?? ''));
  return {
    issuedShares: byDate.findLast(({ issuedShares }) => issuedShares)?.issuedShares ?? null,
    turnoverShares: entries.reduce((sum: Decimal, { turnoverShares }) => sum.plus(turnoverShares ?? 0), decimal(0)),
    missingDays: businessDays.filter((day) => !given.has(day)),
  };
}
