import type { Span } from '../../domain/market/sessions/timetable';
import type { CoolingOff } from '../../domain/market/volatility/watch';
import type { SeriesKey } from '../../domain/series';
import type { Sql } from '../sql';
import { bandOf, type BandText } from './bands';

export interface StoredCoolingOff extends CoolingOff {
  readonly series: SeriesKey;
  /** The event that the log still owes for it. */
  readonly owed: 'RESUMED' | 'MONITORING_RESUMED' | null;
}

type Row = Omit<StoredCoolingOff, keyof BandText> & BandText;

async function readWhere(sql: Sql, condition: string, values: readonly unknown[]): Promise<StoredCoolingOff[]> {
  const rows = await sql.prepared<Row>(
    `select series, starts_at as start, ends_at as end, reference, lower_limit as lower, upper_limit as upper, source, owed
     from cooling_offs this where ${condition} order by starts_at, series`,
    values,
  );
  return rows.map((row) => ({ ...row, ...bandOf(row) }));
}

/** Those that start within a span, oldest first. */
export function readCoolingOffs(sql: Sql, series: SeriesKey, { start, end }: Span): Promise<StoredCoolingOff[]> {
  return readWhere(sql, 'series = $1 and starts_at between $2 and $3', [series, start, end]);
}

/** Those whose end is not yet in the log. A later trigger shows that one has ended, whatever our clock says. */
export function readEnded(sql: Sql, now: Date): Promise<StoredCoolingOff[]> {
  const followed =
    'exists (select from cooling_offs later where later.series = this.series and later.starts_at >= this.ends_at)';
  return readWhere(sql, `owed = 'RESUMED' and (ends_at <= $1 or ${followed})`, [now]);
}

export function readAwaitingTrade(sql: Sql, series: readonly SeriesKey[]): Promise<StoredCoolingOff[]> {
  return readWhere(sql, `owed = 'MONITORING_RESUMED' and series = any($1)`, [series]);
}

export async function saveCoolingOff(sql: Sql, coolingOff: StoredCoolingOff): Promise<void> {
  const { series, start, end, reference, lower, upper, source, owed } = coolingOff;
  await sql.query(
    `insert into cooling_offs (series, starts_at, ends_at, reference, lower_limit, upper_limit, source, owed)
     values ($1, $2, $3, $4, $5, $6, $7, $8)
     on conflict (series, starts_at) do update
     set (ends_at, reference, lower_limit, upper_limit, source, owed) = ($3, $4, $5, $6, $7, $8)`,
    [series, start, end, reference.toFixed(), lower.toFixed(), upper.toFixed(), source, owed],
  );
}

export async function removeCoolingOff(sql: Sql, { series, start }: StoredCoolingOff): Promise<void> {
  await sql.query('delete from cooling_offs where series = $1 and starts_at = $2', [series, start]);
}
