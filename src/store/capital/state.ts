import type { IsoDate } from '../../domain/time';
import type { Transaction } from '../database';
import type { Sql } from '../sql';

export interface CapitalState {
  /** When the first capital figure or risk parameter file came. */
  readonly since: Date | null;
  /** Each counts the changes to that part of the records. */
  readonly inputs: number;
  readonly closes: number;
}

export function readCapitalState(sql: Sql): Promise<CapitalState> {
  return sql.queryOne<CapitalState>('select since, inputs, closes from capital_state');
}

/** With `since`, monitoring starts. That needs the book's exclusive lock, so that no fill slips by unmarked. */
export async function reviseCapitalState(
  sql: Sql,
  part: 'inputs' | 'closes',
  since: Date | null = null,
): Promise<void> {
  await sql.query(`update capital_state set ${part} = ${part} + 1, since = least(since, $1)`, [since]);
}

/** Everything but the positions that the monitor's results depend on. */
export interface MonitorBasis {
  readonly riskFile: number | null;
  readonly rates: string;
  readonly defaultParticipant: string;
  readonly inputs: number;
  readonly closes: number;
  readonly rules: number;
  readonly structure: number;
  readonly thresholds: number;
  readonly date: IsoDate;
  readonly night: boolean;
}

export interface MonitorState {
  readonly passes: number;
  /** Null before the first pass. */
  readonly basis: MonitorBasis | null;
  readonly passedAt: Date | null;
  readonly isResting: boolean;
}

const SELECT = `select passes, basis, passed_at as "passedAt", rest_until > clock_timestamp() as "isResting"
  from capital_monitor`;

export function readMonitorState(sql: Sql): Promise<MonitorState> {
  return sql.queryOne<MonitorState>(SELECT);
}

export function lockMonitor(tx: Transaction): Promise<MonitorState> {
  return tx.queryOne<MonitorState>(`${SELECT} for update`);
}

export interface FinishedPass {
  readonly basis: MonitorBasis;
  readonly at: Date;
  readonly restMs: number;
  /** A job whose row is to go once a later one has succeeded. */
  readonly routineJob: string | null;
}

/** A routine pass may come every second, so only the latest keeps its row among the jobs. */
export async function savePass(tx: Transaction, { basis, at, restMs, routineJob }: FinishedPass): Promise<void> {
  await tx.query(
    `with pruned as (delete from jobs where $4::uuid is not null and id = (select job_id from capital_monitor))
     update capital_monitor set passes = passes + 1, basis = $1, passed_at = $2,
       rest_until = clock_timestamp() + $3 * interval '1 millisecond', job_id = coalesce($4, job_id)`,
    [JSON.stringify(basis), at, restMs, routineJob],
  );
}

export async function hasUnfinishedJob(sql: Sql, kind: string): Promise<boolean> {
  const select = "select from jobs where state in ('QUEUED', 'RUNNING') and kind = $1 limit 1";
  return (await sql.query(select, [kind])).length > 0;
}
