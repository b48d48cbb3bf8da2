import type { Decimal } from '../../domain/decimal';
import { checkDelta, type Delta } from '../../domain/deltas';
import { InputError, quoted } from '../../domain/errors';
import { seriesKey, seriesName, type Series } from '../../domain/series';
import { words } from '../headings';
import { OPTION_COLUMNS, SERIES_FORMS, seriesReader, type SeriesColumn } from '../series-columns';
import type { Source } from '../source';
import { contradiction, readTable, type Layout, type Lined, type ReadContext, type Row } from '../table';

type Column = SeriesColumn | 'delta' | 'date';

const LAYOUT: Layout<Column> = {
  forms: SERIES_FORMS.map((series) => [...series, 'delta']),
  optional: [...OPTION_COLUMNS, 'date'],
  synonyms: {
    series: words('code, 代碼, 代號'),
    delta: words('composite delta, option delta, delta value, delta %, Δ, 對沖值, 對沖值%, delta值, 德爾塔, 德尔塔'),
  },
};

export async function readDeltaFile(source: Source, context: ReadContext): Promise<Lined<Delta>[]> {
  const seen = new Map<string, Lined<Delta>>();
  const seriesOf = seriesReader<Column, Series>((series) => series);
  const positivePuts: number[] = [];
  const deltas = await readTable(source, LAYOUT, context, (row) => {
    const date = row.date('date') ?? context.date;
    const series = seriesOf(row, date);
    const given = figureOf(row, series);
    const isPositivePut = series.kind === 'OPTIONS' && series.right === 'PUT' && given.gt(0) && given.lte(1);
    const value = checkDelta(series, isPositivePut ? given.neg() : given);
    const delta = { line: row.line, series: seriesKey(series), date, value };
    const earlier = seen.get(`${delta.series} ${date}`);
    if (earlier && !earlier.value.eq(value))
      throw contradiction(earlier.line, seriesName(series, true), `another delta for ${date}`);
    seen.set(`${delta.series} ${date}`, delta);
    if (isPositivePut) positivePuts.push(row.line);
    return delta;
  });
  const [first] = positivePuts;
  if (first !== undefined) {
    const others = positivePuts.length > 1 ? ` So are those of ${positivePuts.length - 1} more.` : '';
    context.problems.notice(
      source.name,
      first,
      `The put's delta is given as positive, and is taken as negative.${others}`,
    );
  }
  return deltas;
}

function figureOf(row: Row<Column>, series: Series): Decimal {
  const [value, text] = [row.need('delta', 'ratio'), row.text('delta')];
  if (/[%％]/.test(text) || value.isZero()) return value;
  if (series.kind === 'OPTIONS' && value.abs().gt(1)) {
    const cause = value.abs().lte(100)
      ? `If it is a percentage, write it as ${value.toFixed()}%.`
      : 'It may be in shares or for a whole position: give the delta of one contract.';
    throw new InputError(`An option's delta is at most 1 in size, so it cannot be ${value.toFixed()}. ${cause}`);
  }
  if (/[%％]/.test(row.heading('delta'))) {
    throw new InputError(
      `${quoted(text)} has no % sign, but its heading has. Put the sign on each figure, or give fractions under the heading delta.`,
    );
  }
  return value;
}
