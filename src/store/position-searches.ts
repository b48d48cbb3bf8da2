import type { Position } from '../domain/positions';
import type { SeriesKey } from '../domain/series';
import type { Sql } from './sql';

/** The first few positions, by account and series, that some accounts hold in some series. */
export interface PositionSearch {
  /** In order. */
  readonly accounts: readonly string[];
  /** Searches that share one list send it once. */
  readonly series: readonly SeriesKey[];
  /** The account and series to start after. */
  readonly after: readonly string[];
  readonly limit: number;
}

/** Answers any number of searches with one statement. Each walks its accounts in order, and stops at its limit. */
export async function searchPositions(sql: Sql, searches: readonly PositionSearch[]): Promise<Position[][]> {
  const lists = [...new Set(searches.map(({ series }) => series))];
  const wanted = Object.fromEntries(lists.flatMap((series, list) => series.map((key) => [`${list} ${key}`, true])));
  const given = searches.map(({ accounts, series, after: [lastAccount = '', lastSeries = ''], limit }, search) => ({
    search,
    accounts,
    list: lists.indexOf(series),
    last_account: lastAccount,
    last_series: lastSeries,
    size: limit,
  }));
  const rows = await sql.query<Position & { search: number }>(
    `select search, account, series, long, short
     from jsonb_to_recordset($1)
       given (search integer, accounts text[], list text, last_account text, last_series text, size integer),
     lateral (
       select place, held.* from unnest(accounts) with ordinality listed (code, place),
       lateral (
         select account, series, long, short from positions
         where account = listed.code and (account <> last_account or series > last_series)
           and $2::jsonb ? (list || ' ' || series)
         offset 0
       ) held
       order by place, series limit size
     ) found
     order by search, place, series`,
    [JSON.stringify(given), JSON.stringify(wanted)],
  );
  const found = searches.map((): Position[] => []);
  for (const { search, ...position } of rows) found[search]?.push(position);
  return found;
}
