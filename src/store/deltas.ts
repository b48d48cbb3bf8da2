import { decimal } from '../domain/decimal';
import type { Delta, DeltaTable } from '../domain/deltas';
import type { IsoDate } from '../domain/time';
import { Columns, type Sql } from './sql';
import type { Stamp } from './stamp';

const columns = new Columns<Delta>({
  series: ['text', (delta) => delta.series],
  date: ['date', (delta) => delta.date],
  value: ['numeric', (delta) => delta.value.toFixed()],
});

export async function addDeltas(sql: Sql, deltas: readonly Delta[], { recordedAt, recordedBy }: Stamp): Promise<void> {
  const insert = `insert into deltas (${columns.names}, recorded_at, recorded_by) select *, $4, $5 from ${columns.table}`;
  await columns.run(sql, insert, deltas, recordedAt, recordedBy);
}

type DeltaRecord = Omit<Delta, 'value'> & { value: string };

const deltaOf = (record: DeltaRecord): Delta => ({ ...record, value: decimal(record.value) });

/** Those dated after one date, and up to another if that is given, in the order loaded. */
export async function readDeltasDated(sql: Sql, after: IsoDate, until = 'infinity'): Promise<Delta[]> {
  const text = 'select series, date, value from deltas where date > $1 and date <= $2 order by id';
  return (await sql.query<DeltaRecord>(text, [after, until])).map(deltaOf);
}

/** The recursion steps from one series to the next in the index, so the cost does not grow with the days loaded. */
export async function readDeltas(sql: Sql, date: IsoDate): Promise<DeltaTable> {
  const rows = await sql.query<DeltaRecord>(
    `with recursive loaded (series) as (
       (select series from deltas order by series limit 1)
       union all
       select (select series from deltas where series > loaded.series order by series limit 1) from loaded where series is not null
     )
     select latest.* from loaded, lateral (
       select series, date, value from deltas where series = loaded.series and date <= $1 order by date desc, id desc limit 1
     ) latest`,
    [date],
  );
  return new Map(rows.map((row) => [row.series, deltaOf(row)]));
}
