import { InputError } from '../../domain/errors';
import { entryOf } from '../../domain/maps';
import { addHoldings, checkHolding, type Holding, type Position } from '../../domain/positions';
import { seriesKey, type SeriesKey } from '../../domain/series';
import { checkCode } from '../../domain/text';
import { readCount, readSignedCount } from '../cells';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext, type Row } from '../table';

const LAYOUT = {
  forms: [
    ['account', 'series', 'long', 'short'],
    ['account', 'series', 'net'],
  ],
} as const;
type Column = (typeof LAYOUT.forms)[number][number];

/** Each account's positions by series. An account whose rows are all zero is still there: it is flat. */
export type PositionFile = Map<string, Map<SeriesKey, Lined<Position>>>;

/** Repeated rows add up. Long and short stay as they stand, and are never netted. */
export async function readPositionFile(source: Source, context: ReadContext): Promise<PositionFile> {
  const accounts: PositionFile = new Map();
  const keys = new Map<string, SeriesKey>();
  let account = '';
  await readTable(source, LAYOUT, context, (row) => {
    // An account's rows mostly come together, and then share one check and one string.
    if (account === '' || account !== row.text('account')) account = checkCode(row.text('account'), 'account');
    const series = row.required('series', (name) =>
      entryOf(keys, name, () => seriesKey(context.rulebook.parseSeries(name, context.date))),
    );
    const holding = holdingOf(row);
    const positions = entryOf(accounts, account, () => new Map<SeriesKey, Lined<Position>>());
    const earlier = positions.get(series);
    const { long, short } = earlier ? checkHolding(addHoldings(earlier, holding)) : holding;
    positions.set(series, { account, series, long, short, line: earlier?.line ?? row.line });
  });
  return accounts;
}

function holdingOf(row: Row<Column>): Holding {
  const net = row.optional('net', readSignedCount);
  const [long, short] = [row.optional('long', readCount), row.optional('short', readCount)];
  if (long === null && short === null) return { long: Math.max(net ?? 0, 0), short: Math.max(-(net ?? 0), 0) };
  const holding = { long: long ?? 0, short: short ?? 0 };
  if (net !== null && net !== holding.long - holding.short) {
    throw new InputError(`The net of ${net} is not the long of ${holding.long} less the short of ${holding.short}.`);
  }
  return holding;
}
