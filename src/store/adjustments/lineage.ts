import type { Step } from '../../domain/adjustments/action';
import { Lineage, type Link, type RootMove } from '../../domain/adjustments/lineage';
import { decimal } from '../../domain/decimal';
import type { SeriesKey } from '../../domain/series';
import { startOfBusinessDate } from '../../domain/time';
import { STANDS } from '../fills';
import type { PositionId } from '../positions';
import { Columns, type Sql } from '../sql';

const MOVE_FIELDS = 'root_moves.id, at, kind, from_root as "from", to_root as "to", root_moves.ratio';

type MoveRow = Omit<RootMove, 'ratio'> & { ratio: string | null };

const moveOf = (row: MoveRow): RootMove => ({ ...row, ratio: row.ratio === null ? null : decimal(row.ratio) });

export async function readLineage(sql: Sql, asAt?: Date): Promise<Lineage> {
  const rows = await sql.query<MoveRow>(`select ${MOVE_FIELDS} from root_moves where at <= $1 order by at, id`, [
    asAt ?? 'infinity',
  ]);
  return rows.length === 0 ? Lineage.NONE : new Lineage(rows.map(moveOf));
}

export async function addMoves(sql: Sql, actionId: string, step: Step): Promise<RootMove[]> {
  const rows = await sql.query<MoveRow>(
    `insert into root_moves (action_id, at, ratio, kind, from_root, to_root)
     select $1, $2, $3, * from jsonb_to_recordset($4) given (kind text, "from" text, "to" text) returning ${MOVE_FIELDS}`,
    [actionId, startOfBusinessDate(step.date), step.ratio?.toFixed(), JSON.stringify(step.roots)],
  );
  return rows.map(moveOf);
}

const linkColumns = new Columns<Link>({
  move_id: ['bigint', (link) => link.move.id],
  from_series: ['text', (link) => link.from],
  to_series: ['text', (link) => link.to],
});

export function addLinks(sql: Sql, links: readonly Link[]): Promise<void> {
  return linkColumns.insert(sql, 'series_links', links, 'on conflict do nothing');
}

/** The links of all of one stock's actions, oldest first. */
export async function readLinks(sql: Sql, stockCode: string): Promise<(Link & { actionId: string })[]> {
  const rows = await sql.query<MoveRow & { actionId: string; old: SeriesKey; new: SeriesKey }>(
    `select ${MOVE_FIELDS}, action_id as "actionId", from_series as old, to_series as new
     from corporate_actions join root_moves on action_id = corporate_actions.id join series_links on move_id = root_moves.id
     where stock_code = $1 order by at, root_moves.id, from_series`,
    [stockCode],
  );
  return rows.map(({ actionId, old, new: to, ...move }) => ({ actionId, from: old, to, move: moveOf(move) }));
}

/** The stocks whose actions have linked the series. */
export async function readStocksLinking(sql: Sql, series: SeriesKey): Promise<string[]> {
  const rows = await sql.query<{ code: string }>(
    `select distinct stock_code as code from series_links join root_moves on move_id = root_moves.id
       join corporate_actions on action_id = corporate_actions.id where $1 in (from_series, to_series)`,
    [series],
  );
  return rows.map(({ code }) => code);
}

export interface TradeFilter {
  readonly accounts?: readonly string[] | null | undefined;
  readonly asAt?: Date;
}

/**
 * What has been traded in some roots since an instant, and since its account's latest snapshot. It may have closed,
 * by name, what was held then.
 */
export function readTradedSince(
  sql: Sql,
  roots: readonly string[],
  since: Date,
  { accounts, asAt }: TradeFilter = {},
): Promise<PositionId[]> {
  return sql.query<PositionId>(
    `select distinct account, series from fills
     where executed_at between $2 and $3 and left(series, 3) = any($1) and ($4::text[] is null or account = any($4))
       and ${STANDS}
       and not exists (select from account_snapshots where account = fills.account and as_at between executed_at and $3)`,
    [roots, since, asAt ?? 'infinity', accounts],
  );
}

/** All in some roots that may have been held at an instant: what had been traded, and what the snapshots of then list. */
export function readEnteredBy(sql: Sql, roots: readonly string[], instant: Date): Promise<PositionId[]> {
  return sql.query<PositionId>(
    `select code as account, traded.series from accounts, unnest($1::code[]) root, lateral (
       select distinct series from fills
       where account = accounts.code and series > root and series < root || '~' and executed_at <= $2
     ) traded
     union
     select code, held from accounts, lateral (
       select series from account_snapshots where account = accounts.code and as_at <= $2 order by as_at desc, id desc limit 1
     ) snapshot, unnest(snapshot.series) held where left(held, 3) = any($1::code[])`,
    [roots, instant],
  );
}

/** The series of some roots in which an order from before an instant is still reserved. */
export async function readSeriesReserved(sql: Sql, roots: readonly string[], before: Date): Promise<SeriesKey[]> {
  const rows = await sql.query<{ series: SeriesKey }>(
    `select distinct series from reservations
     where left(series, 3) = any($1) and reserved_at < $2 and expires_at > $2 and released_at is null`,
    [roots, before],
  );
  return rows.map(({ series }) => series);
}
