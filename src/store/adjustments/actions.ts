import { UNFINISHED, type ActionState, type CorporateAction } from '../../domain/adjustments/action';
import type { CorporateEvent } from '../../domain/adjustments/events';
import { pendingAdjustments, type PendingAdjustment } from '../../domain/adjustments/pending';
import type { Root } from '../../domain/adjustments/roots';
import { decimal } from '../../domain/decimal';
import type { Rulebook } from '../../domain/rules/rulebook';
import type { IsoDate } from '../../domain/time';
import { Where, type Sql } from '../sql';
import type { Stamp } from '../stamp';

/** The stamp is that of its announcement. */
export interface StoredAction extends CorporateAction, Stamp {
  readonly sequence: number;
}

export interface ActionFilter {
  readonly id?: string | null;
  readonly stockCode?: string | null;
  readonly states?: readonly ActionState[] | null;
  /** Only those with a step to take or a root missing. */
  readonly unsettled?: true;
  /** Only those that have moved roots. */
  readonly hasMoved?: true;
  /** Only those announced before the one with this sequence number. */
  readonly before?: string;
}

type Row = Omit<StoredAction, 'event' | 'ratio' | 'floor'> & {
  event: string;
  ratio: string | null;
  floor: string | null;
};

/** Newest first. */
export async function readActions(sql: Sql, filter: ActionFilter, limit?: number): Promise<StoredAction[]> {
  const where = new Where()
    .and('id = ?', filter.id)
    .and('stock_code = ?', filter.stockCode)
    .and('state = any(?)', filter.states)
    .and(`(state = any(?) or missing_roots <> '[]')`, filter.unsettled && UNFINISHED)
    .and('(id in (select action_id from root_moves)) = ?', filter.hasMoved)
    .and('sequence < ?', filter.before);
  const rows = await sql.query<Row>(
    `select id, sequence, stock_code as "stockCode", ex_date as "exDate", event::text, roots, state, adjusted, ratio, floor,
       settlement_prices as "settlementPrices", ratio_date as "ratioDate", problem, missing_roots as "missingRoots", revision,
       recorded_at as "recordedAt", recorded_by as "recordedBy"
     from corporate_actions ${where.clause} order by sequence desc limit ${limit ?? 'all'}`,
    where.values,
  );
  return rows.map((row) => ({
    ...row,
    event: JSON.parse(row.event, (_key, value: unknown) =>
      typeof value === 'string' ? decimal(value) : value,
    ) as CorporateEvent,
    ratio: row.ratio === null ? null : decimal(row.ratio),
    floor: row.floor === null ? null : decimal(row.floor),
  }));
}

export async function readPendingAdjustments(sql: Sql, rulebook: Rulebook): Promise<PendingAdjustment[]> {
  return pendingAdjustments(await readActions(sql, { unsettled: true }), rulebook);
}

export async function saveAction(sql: Sql, action: CorporateAction, { recordedAt, recordedBy }: Stamp): Promise<void> {
  const columns = {
    stock_code: action.stockCode,
    ex_date: action.exDate,
    event: JSON.stringify(action.event),
    roots: JSON.stringify(action.roots),
    settlement_prices: JSON.stringify(action.settlementPrices),
    state: action.state,
    adjusted: action.adjusted,
    ratio: action.ratio?.toFixed(),
    floor: action.floor?.toFixed(),
    ratio_date: action.ratioDate,
    problem: action.problem,
    revision: action.revision,
  };
  const names = Object.keys(columns).join();
  const values = Object.keys(columns)
    .map((_, index) => `$${index + 4}`)
    .join();
  await sql.query(
    `insert into corporate_actions (id, recorded_at, recorded_by, ${names}) values ($1, $2, $3, ${values})
     on conflict (id) do update set (${names}) = (${values})`,
    [action.id, recordedAt, recordedBy, ...Object.values(columns)],
  );
}

export async function saveProblem(sql: Sql, id: string, problem: string): Promise<void> {
  await sql.query('update corporate_actions set problem = $2 where id = $1', [id, problem]);
}

/** It raises the revision, which makes the action's job due again. */
export async function saveMissingRoots(sql: Sql, id: string, roots: readonly Root[]): Promise<void> {
  await sql.query('update corporate_actions set missing_roots = $2, revision = revision + 1 where id = $1', [
    id,
    JSON.stringify(roots.map(({ kind, root }) => ({ kind, root }))),
  ]);
}

export async function saveState(sql: Sql, id: string, state: ActionState): Promise<void> {
  await sql.query('update corporate_actions set state = $2, problem = null where id = $1', [id, state]);
}

export async function addStepResult(sql: Sql, id: string, result: object): Promise<void> {
  await sql.query('update corporate_actions set step_results = step_results || $2::jsonb where id = $1', [
    id,
    JSON.stringify([result]),
  ]);
}

/** What the steps of one action, or of one date, did when they were taken. */
export async function readStepResults(sql: Sql, { id, date }: { id?: string; date?: IsoDate }): Promise<object[]> {
  const where = new Where().and('id = ?', id).and(`result ->> 'date' = ?`, date);
  const rows = await sql.query<{ result: object }>(
    `select result from corporate_actions, jsonb_array_elements(step_results) result ${where.clause}
     order by result ->> 'date', sequence`,
    where.values,
  );
  return rows.map(({ result }) => result);
}
