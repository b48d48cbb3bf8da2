import type { Decimal } from '../domain/decimal';
import { InputError, quoted } from '../domain/errors';
import { remembered } from '../domain/maps';
import type { Series } from '../domain/series';
import type { IsoDate } from '../domain/time';
import { oneOf } from './cells';
import { words } from './headings';
import { isNone } from './notation/numbers';
import { seriesOfParts } from './notation/series';
import { theOption } from './read-options';
import type { Row } from './row';
import { FileError } from './source';

/** A series is given by name, or in parts. A future needs only the first two parts. */
export const SERIES_FORMS = [['series'], ['root', 'expiry']] as const;
export const OPTION_COLUMNS = ['strike', 'call_put'] as const;
export type SeriesColumn = (typeof SERIES_FORMS)[number][number] | (typeof OPTION_COLUMNS)[number];

const readRight = oneOf(['CALL', 'PUT', 'FUTURE'], {
  CALL: words('c, calls, call option, 認購, 認購期權, 購'),
  PUT: words('p, puts, put option, 認沽, 認沽期權, 沽'),
  FUTURE: words('f, fut, futures, 期貨'),
});
const PARTS = ['root', 'expiry', ...OPTION_COLUMNS] as const;

/** Reads each row's series, and turns it into what the caller keeps. A name that repeats is read once. */
export function seriesReader<Column extends string, T>(
  convert: (series: Series) => T,
): (row: Row<Column | SeriesColumn>, date?: IsoDate) => T {
  const known = new Map<string, T>();
  return (row, date = row.context.date) => {
    const name = row.text('series');
    const isNamed = !row.has('expiry') || (name.length > 3 && !/^HK\.\w{3}$/i.test(name));
    if (!isNamed) refuseUnreadOption(row);
    const parts = !isNamed ? PARTS : row.has('strike') || row.has('call_put') ? OPTION_COLUMNS : null;
    const text = parts ? [name, ...parts.map((part) => row.text(part))].join('\n') : name;
    return remembered(known, date === row.context.date ? text : `${date}\n${text}`, () =>
      convert(isNamed ? fromName(row, date) : fromParts(row, name, date)),
    );
  };
}

/** The name beside an option's parts may be that of its underlying future, so the two must agree. */
function fromName<Column extends string>(row: Row<Column | SeriesColumn>, date: IsoDate): Series {
  const series = row.series('series', date);
  if (!series) throw new InputError('The series is empty.');
  const { strike, right } = optionPartsOf(row);
  const named = series.kind === 'OPTIONS' ? series : { strike: '0', right: 'FUTURE' };
  if ((right && right !== named.right) || (strike && !strike.isZero() && !strike.eq(named.strike))) {
    throw new InputError(
      `${quoted(row.text('series'))} does not agree with the row's strike and call_put. Mend one of them.`,
    );
  }
  return series;
}

function optionPartsOf<Column extends string>(
  row: Row<Column | SeriesColumn>,
): { strike: Decimal | null; right: ReturnType<typeof readRight> | null } {
  const isGiven = (column: SeriesColumn): boolean =>
    !isNone(row.text(column)) && !/^(n\/?a|null|nan|none)$/i.test(row.text(column));
  return {
    strike: isGiven('strike') ? row.decimal('strike') : null,
    right: isGiven('call_put') ? row.required('call_put', readRight) : null,
  };
}

function fromParts<Column extends string>(row: Row<Column | SeriesColumn>, symbol: string, date: IsoDate): Series {
  const root = (isNone(symbol) ? row.required('root', String) : symbol).toUpperCase().replace(/^HK\./, '');
  const expiry = row.need('expiry', 'expiry');
  const { strike, right } = optionPartsOf(row);
  const { rulebook } = row.context;
  if (right === 'CALL' || right === 'PUT') {
    if (!strike) throw new InputError(`The strike is empty, but the row is a ${right.toLowerCase()}.`);
    return seriesOfParts({ root, expiry, option: { right, strike } }, rulebook, date);
  }
  if (strike && !strike.isZero()) {
    throw new InputError(
      `The row has a strike of ${strike.toFixed()}, but no call_put column says that it is a call or a put.`,
    );
  }
  return seriesOfParts({ root, expiry, option: null }, rulebook, date);
}

/** An option whose columns were not recognised would pass for a future. */
function refuseUnreadOption<Column extends string>(row: Row<Column | SeriesColumn>): void {
  const sign = row.has('call_put')
    ? undefined
    : row.unreadCell(/^(call|put|c|p|opt|options?|[認认][購购沽]|期[權权])$/i);
  if (!sign) return;
  throw new FileError(
    `The ${quoted(sign.heading)} is ${quoted(sign.text)}, as for an option, but the file has no call_put column. Map one with ${theOption('columns')}.`,
    row.line,
  );
}
