import { InputError, quoted } from '../domain/errors';
import { entryOf } from '../domain/maps';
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
const MAX_REMEMBERED = 200_000;

/** Reads each row's series, and turns it into what the caller keeps. A name that repeats is read once. */
export function seriesReader<Column extends string, T>(
  convert: (series: Series) => T,
): (row: Row<Column | SeriesColumn>, date?: IsoDate) => T {
  const known = new Map<string, T>();
  return (row, date = row.context.date) => {
    const name = row.text('series');
    const isNamed = !row.has('expiry') || (name.length > 3 && !/^HK\.\w{3}$/i.test(name));
    const text = isNamed
      ? name
      : [name, ...(['root', 'expiry', ...OPTION_COLUMNS] as const).map((part) => row.text(part))].join('\n');
    if (!isNamed) refuseUnreadOption(row);
    if (known.size >= MAX_REMEMBERED) known.clear();
    return entryOf(known, date === row.context.date ? text : `${date}\n${text}`, () =>
      convert(isNamed ? (row.series('series', date) ?? row.need('series', 'series')) : fromParts(row, name, date)),
    );
  };
}

function fromParts<Column extends string>(row: Row<Column | SeriesColumn>, symbol: string, date: IsoDate): Series {
  const root = (isNone(symbol) ? row.required('root', String) : symbol).toUpperCase().replace(/^HK\./, '');
  const expiry = row.need('expiry', 'expiry');
  const strike = row.decimal('strike');
  const right = isNone(row.text('call_put')) ? null : row.required('call_put', readRight);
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
