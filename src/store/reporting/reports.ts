import type { DeadlineNotice } from '../../domain/reporting/deadlines';
import type { Contents, EarlierLine } from '../../domain/reporting/reports';
import type { IsoDate } from '../../domain/time';
import type { Transaction } from '../database';
import { chunksOf, Columns, Where, type Sql } from '../sql';
import type { Stamp } from '../stamp';

export type ReportState = 'DUE' | 'OVERDUE' | 'FILED' | 'SUPERSEDED' | 'NOT_REQUIRED';

export interface ReportId {
  readonly id: string;
  readonly tradingDay: IsoDate;
  readonly party: string;
  readonly version: number;
}

export interface NewReport extends ReportId, Contents {
  readonly partyName: string;
  /** It has lines, or withdraws some that were filed. */
  readonly required: boolean;
  readonly lastNotice: DeadlineNotice | null;
  readonly createdAt: Date;
}

export interface StoredReport extends NewReport {
  readonly supersededAt: Date | null;
  readonly filedAt: Date | null;
  readonly filedBy: string | null;
  readonly filingReference: string | null;
}

export interface ReportFilter {
  readonly ids?: readonly string[] | null;
  readonly tradingDay?: IsoDate | null;
  readonly parties?: readonly string[] | null;
  /** Without it or `ids`, only the latest versions. */
  readonly states?: readonly ReportState[] | null;
}

const ID = 'id, trading_day as "tradingDay", party, version';
const FIELDS = `${ID}, party_name as "partyName", lines, previous, required, last_notice as "lastNotice",
  created_at as "createdAt", superseded_at as "supersededAt", filed_at as "filedAt", filed_by as "filedBy",
  filing_reference as "filingReference"`;
const AWAITED = `required and filed_at is null and superseded_at is null and last_notice is distinct from 'REPORT_OVERDUE'`;

const columns = new Columns<NewReport>({
  id: ['uuid', (report) => report.id],
  trading_day: ['date', (report) => report.tradingDay],
  party: ['text', (report) => report.party],
  version: ['integer', (report) => report.version],
  party_name: ['text', (report) => report.partyName],
  lines: ['jsonb', (report) => JSON.stringify(report.lines)],
  previous: ['jsonb', (report) => JSON.stringify(report.previous)],
  required: ['boolean', (report) => report.required],
  last_notice: ['text', (report) => report.lastNotice],
  created_at: ['timestamptz', (report) => report.createdAt.toISOString()],
});
const comparisonColumns = new Columns<Pick<NewReport, 'id' | 'previous'>>({
  id: ['uuid', (report) => report.id],
  previous: ['jsonb', (report) => JSON.stringify(report.previous)],
});
const REPORTS_PER_STATEMENT = 250;

/** Whoever writes reports holds this, so that a filing, an amendment and a notice never cross. Readers do not wait. */
export async function lockReports(tx: Transaction): Promise<void> {
  await tx.query('lock table reports in exclusive mode');
}

/** Newest day first, then by party and version. `after` is those three of the last one seen. */
export function readReports(
  sql: Sql,
  { ids, tradingDay, parties, states }: ReportFilter,
  lastOverdueDay: IsoDate,
  { after = [], limit = null }: { after?: readonly string[]; limit?: number | null } = {},
): Promise<(StoredReport & { state: ReportState })[]> {
  const where = new Where()
    .and('id = any(?)', ids)
    .and('trading_day = ?', tradingDay)
    .and('party = any(?)', parties)
    .and('state = any(?)', states)
    .and("(date '1970-01-01' - trading_day, party, version) > (?::bigint, ?, ?::bigint)", after[0], after[1], after[2]);
  if (!ids && !states) where.and('superseded_at is null');
  return sql.query(
    `select ${FIELDS}, state from reports, lateral (select case
       when superseded_at is not null then 'SUPERSEDED' when filed_at is not null then 'FILED'
       when not required then 'NOT_REQUIRED'
       when trading_day <= $${where.values.push(lastOverdueDay)} then 'OVERDUE' else 'DUE' end as state) judged
     ${where.clause} order by trading_day desc, party, version limit ${limit}`,
    where.values,
  );
}

/** A day's latest versions, each with whether any version of it was filed. */
export function readStandingReports(sql: Sql, day: IsoDate): Promise<(StoredReport & { everFiled: boolean })[]> {
  return sql.query(
    `select ${FIELDS}, exists (
       select from reports other where trading_day = $1 and other.party = reports.party and filed_at is not null
     ) as "everFiled" from reports where trading_day = $1 and superseded_at is null`,
    [day],
  );
}

export function readReportedLines(
  sql: Sql,
  days: readonly IsoDate[],
): Promise<(EarlierLine & Pick<ReportId, 'party' | 'tradingDay'>)[]> {
  return sql.query(
    `select trading_day as "tradingDay", party, line.*
     from reports, jsonb_to_recordset(lines) line (family text, bucket text, contracts bigint)
     where trading_day = any($1) and superseded_at is null order by family collate "C", bucket collate "C"`,
    [days],
  );
}

/** Each supersedes any earlier version. */
export async function addReports(sql: Sql, reports: readonly NewReport[]): Promise<void> {
  const text = `with added as (
      insert into reports (${columns.names}) select * from ${columns.table} returning trading_day, party, version, created_at
    )
    update reports set superseded_at = added.created_at from added
    where (reports.trading_day, reports.party, reports.version) = (added.trading_day, added.party, added.version - 1)`;
  for (const some of chunksOf(reports, REPORTS_PER_STATEMENT)) await columns.run(sql, text, some);
}

export async function saveComparisons(sql: Sql, reports: readonly Pick<NewReport, 'id' | 'previous'>[]): Promise<void> {
  const text = `update reports set previous = given.previous from ${comparisonColumns.table} where reports.id = given.id`;
  await comparisonColumns.run(sql, text, reports);
}

export async function saveFilings(
  sql: Sql,
  ids: readonly string[],
  reference: string,
  { recordedAt, recordedBy }: Stamp,
): Promise<void> {
  await sql.query('update reports set filing_reference = $2, filed_at = $3, filed_by = $4 where id = any($1)', [
    ids,
    reference,
    recordedAt,
    recordedBy,
  ]);
}

/** The days with unfiled reports that have a notice still to come. `sample` is one of the reports. */
export function readAwaitedDays(
  sql: Sql,
): Promise<{ tradingDay: IsoDate; lastNotice: DeadlineNotice | null; sample: string }[]> {
  return sql.query(
    `select trading_day as "tradingDay", last_notice as "lastNotice", min(id::text) as sample
     from reports where ${AWAITED} group by 1, 2 order by 1`,
  );
}

/** Notes the notice on each of a day's unfiled reports that has not had it, and gives those. */
export function takeNotice(sql: Sql, day: IsoDate, notice: DeadlineNotice): Promise<ReportId[]> {
  return sql.query(
    `with noted as (
       update reports set last_notice = $2 where trading_day = $1 and ${AWAITED} and last_notice is distinct from $2 returning ${ID}
     ) select * from noted order by party`,
    [day, notice],
  );
}
