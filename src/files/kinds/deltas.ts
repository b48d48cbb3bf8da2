import { parseDecimal } from '../../domain/decimal';
import { checkDelta, type Delta } from '../../domain/deltas';
import { InputError } from '../../domain/errors';
import { seriesKey } from '../../domain/series';
import { parseDate } from '../../domain/time';
import type { Source } from '../source';
import { readTable, type Lined, type ReadContext } from '../table';

const LAYOUT = { forms: [['series', 'delta']], optional: ['date'] } as const;

export function readDeltaFile(source: Source, context: ReadContext): Promise<Lined<Delta>[]> {
  const seen = new Map<string, Lined<Delta>>();
  return readTable(source, LAYOUT, context, (row) => {
    const date = row.optional('date', parseDate) ?? context.date;
    const series = row.required('series', (name) => context.rulebook.parseSeries(name, date));
    const value = checkDelta(series, row.required('delta', parseDecimal));
    const delta = { line: row.line, series: seriesKey(series), date, value };
    const earlier = seen.get(`${delta.series} ${date}`);
    if (earlier && !earlier.value.eq(value)) {
      throw new InputError(`Line ${earlier.line} gives this series another delta for ${date}. Keep one.`);
    }
    seen.set(`${delta.series} ${date}`, delta);
    return delta;
  });
}
