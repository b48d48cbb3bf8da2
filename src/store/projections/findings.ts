import type { Finding } from '../../domain/projections/findings';
import type { IsoDate } from '../../domain/time';
import type { Transaction } from '../database';
import { Columns, Where, type Sql } from '../sql';

export interface ProjectionRun {
  readonly jobId: string;
  readonly asAt: Date;
  readonly lastDate: IsoDate;
}

export interface FindingFilter {
  readonly parties?: readonly string[] | null;
  readonly family?: string | null;
}

const columns = new Columns<Finding>({
  party: ['text', (finding) => finding.party],
  family: ['text', (finding) => finding.family],
  kind: ['text', (finding) => finding.kind],
  bucket: ['text', (finding) => finding.bucket],
  basis: ['text', (finding) => finding.basis],
  date: ['date', (finding) => finding.date],
  at: ['timestamptz', (finding) => finding.at.toISOString()],
  cause: ['text', (finding) => finding.cause],
  certain: ['boolean', (finding) => finding.certain],
  exposure: ['numeric', (finding) => finding.exposure],
  limit_value: ['numeric', (finding) => finding.limit],
  unwind: ['numeric', (finding) => finding.unwind],
  peak_unwind: ['numeric', (finding) => finding.peakUnwind],
  unwind_by: ['date', (finding) => finding.unwindBy],
  message: ['text', (finding) => finding.message],
});

const ORDER = `to_char(date, 'YYYY-MM-DD'), party, family, kind, bucket, basis`;

export const SOONEST_FIRST = {
  shape: ['text', 'text', 'text', 'text', 'text', 'text'] as const,
  valuesOf: ({ date, party, family, kind, bucket, basis }: Finding): string[] => [
    date,
    party,
    family,
    kind,
    bucket,
    basis,
  ],
};

export function readFindings(
  sql: Sql,
  { parties, family }: FindingFilter = {},
  after: readonly string[] = [],
  limit?: number,
): Promise<Finding[]> {
  const where = new Where().and('party = any(?)', parties).and('family = ?', family);
  if (after.length > 0) where.and(`(${ORDER}) > (?, ?, ?, ?, ?, ?)`, ...after);
  return sql.query<Finding>(
    `select party, family, kind, bucket, basis, date, at, cause, certain, exposure, limit_value as "limit", unwind,
       peak_unwind as "peakUnwind", unwind_by as "unwindBy", message
     from projected_breaches ${where.clause} order by ${ORDER} limit ${limit ?? 'all'}`,
    where.values,
  );
}

export async function readLastRun(sql: Sql): Promise<ProjectionRun | null> {
  const [run] = await sql.query<ProjectionRun>(
    'select job_id as "jobId", as_at as "asAt", last_date as "lastDate" from projection_runs order by id desc limit 1',
  );
  return run ?? null;
}

/** Runs take turns to compare and store their findings. Readers are not held up. */
export async function lockFindings(tx: Transaction): Promise<void> {
  await tx.query('lock table projection_runs in exclusive mode');
}

export async function saveRun(tx: Transaction, run: ProjectionRun, findings: readonly Finding[]): Promise<void> {
  await tx.query('delete from projected_breaches');
  await columns.insert(tx, 'projected_breaches', findings);
  await tx.query('insert into projection_runs (job_id, as_at, last_date) values ($1, $2, $3)', [
    run.jobId,
    run.asAt,
    run.lastDate,
  ]);
}
