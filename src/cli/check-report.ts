import { formatFixed, type Fixed } from '../domain/fixed';
import { explain } from '../domain/limits/explanation';
import { exposureOf, headroomOf, LIMIT_STATUSES, type LimitStatus } from '../domain/limits/usage';
import type { Finding } from '../domain/projections/findings';
import { formatInstant, type IsoDate } from '../domain/time';
import { describeProblem, type Problem, type Problems } from '../files/problems';
import type { AheadResult, CheckResult } from '../services/check';
import { formatTable } from './table';

interface LimitRow {
  party: string;
  family: string;
  kind: string;
  bucket: string | null;
  exposure: string | null;
  range: { low: string; high: string } | null;
  limit: string | null;
  headroom: string | null;
  status: LimitStatus;
  flags: readonly string[];
  effectiveFrom: string | null;
  confidence: string | null;
  source: string | null;
}

interface ReportableRow {
  party: string;
  family: string;
  bucket: string;
  contracts: number;
  reason: string;
  confidence: string;
  omnibusAccounts: readonly string[];
}

type ProjectedRow = Omit<Finding, 'bucket' | 'at'> & { bucket: string | null; at: string };

interface AheadReport {
  days: number;
  lastDate: IsoDate;
  breaches: ProjectedRow[];
}

/** What `check --json` prints. Keys may be added, and never removed or changed. */
export interface CheckReport {
  date: IsoDate;
  limits: LimitRow[];
  reportable: ReportableRow[];
  /** Null without `--ahead`. */
  ahead: AheadReport | null;
  missingDeltas: readonly string[];
  assumptions: readonly string[];
  problems: Problem[];
  errorCount: number;
  noticeCount: number;
}

const textOf = (value: Fixed | null): string | null => (value === null ? null : formatFixed(value));

export function checkReport(
  date: IsoDate,
  result: CheckResult | null,
  problems: Problems,
  ahead: AheadResult | null = null,
): CheckReport {
  return {
    date,
    limits: result?.usages.map((usage) => limitRow(usage, result)) ?? [],
    reportable: (result?.reportable ?? []).map(
      ({ party, family, bucket, contracts, reason, level, omnibusAccounts }) => ({
        party,
        family,
        bucket,
        contracts,
        reason,
        confidence: level.confidence,
        omnibusAccounts,
      }),
    ),
    ahead: ahead && aheadReport(ahead),
    missingDeltas: result?.missingDeltas ?? [],
    assumptions: result?.assumptions ?? [],
    problems: problems.listed,
    errorCount: problems.counts.ERROR,
    noticeCount: problems.counts.NOTICE,
  };
}

function aheadReport({ days, lastDate, breaches }: AheadResult): AheadReport {
  const rows = breaches.map((breach) => ({ ...breach, bucket: breach.bucket || null, at: formatInstant(breach.at) }));
  return { days, lastDate, breaches: rows };
}

function limitRow(usage: CheckResult['usages'][number], { schedule }: CheckResult): LimitRow {
  const { party, line, tally, status, flags } = usage;
  const { effectiveFrom, confidence, source } = explain(usage, schedule);
  return {
    party,
    family: line.family,
    kind: line.kind,
    bucket: line.bucket || null,
    exposure: textOf(exposureOf(usage)),
    range: tally.unpriced && { low: formatFixed(tally.range.low), high: formatFixed(tally.range.high) },
    limit: textOf(usage.limit),
    headroom: textOf(headroomOf(usage)),
    status,
    flags,
    effectiveFrom,
    confidence,
    source,
  };
}

const MAX_NAMED_SERIES = 10;

export function printCheckReport(report: CheckReport): void {
  const { date, limits, reportable, missingDeltas, assumptions, problems, errorCount, noticeCount } = report;
  for (const problem of problems) console.error(describeProblem(problem));
  const unlisted = errorCount + noticeCount - problems.length;
  if (unlisted > 0) console.error(`… and ${unlisted} more.`);
  if (errorCount > 0) return;

  const counts = LIMIT_STATUSES.map(
    (status) => [limits.filter((row) => row.status === status).length, status] as const,
  );
  const summary = counts.filter(([count]) => count > 0).map((pair) => pair.join(' '));
  console.log(`Position limits on ${date}: ${summary.join(', ') || 'no live positions'}\n`);
  if (limits.length > 0) console.log(`${limitTable(limits)}\n`);
  if (missingDeltas.length > 0) {
    const rest = missingDeltas.length - MAX_NAMED_SERIES;
    const names = missingDeltas.slice(0, MAX_NAMED_SERIES).join(', ');
    console.log(`No delta for ${names}${rest > 0 ? ` and ${rest} more` : ''}. Give deltas with --deltas.\n`);
  }
  if (report.ahead) printAhead(report.ahead);
  console.log(`Reportable positions: ${reportable.length}`);
  if (reportable.length > 0) console.log(`\n${reportableTable(reportable)}`);
  if (assumptions.length > 0) console.log(['\nAssumed, not confirmed:', ...assumptions].join('\n- '));
}

function printAhead({ days, lastDate, breaches }: AheadReport): void {
  const period = `${days} business ${days === 1 ? 'day' : 'days'} ahead, to ${lastDate}`;
  console.log(`Projected breaches, ${period}: ${breaches.length}\n`);
  if (breaches.length === 0) return;
  const notesOf = ({ certain, cause, unwind, peakUnwind }: ProjectedRow): string[] => [
    ...(certain ? [] : ['depends on a missing delta']),
    ...(cause === 'EXERCISE' ? ['assumed exercise'] : []),
    ...(peakUnwind === unwind ? [] : [`${peakUnwind} over at the worst`]),
  ];
  const table = formatTable<ProjectedRow>(
    [
      { heading: 'Date', text: (row) => row.date },
      { heading: 'Party', text: (row) => row.party },
      { heading: 'Family', text: (row) => row.family },
      { heading: 'Kind', text: (row) => `${row.kind} ${row.bucket ?? ''}`.trim() },
      { heading: 'Cause', text: (row) => row.cause },
      { heading: 'Exposure', figure: true, text: (row) => row.exposure },
      { heading: 'Limit', figure: true, text: (row) => row.limit },
      { heading: 'Unwind', figure: true, text: (row) => row.unwind },
      { heading: 'By', text: (row) => row.unwindBy },
      { heading: 'Notes', text: (row) => notesOf(row).join(', ') },
    ],
    breaches,
  );
  console.log(`${table}\n`);
}

function limitTable(rows: readonly LimitRow[]): string {
  const notesOf = ({ flags, confidence }: LimitRow): string[] => [
    ...flags.map((flag) => flag.toLowerCase().replaceAll('_', ' ')),
    ...(confidence === 'assumed' ? ['assumed limit'] : []),
  ];
  return formatTable<LimitRow>(
    [
      { heading: 'Status', text: (row) => row.status },
      { heading: 'Party', text: (row) => row.party },
      { heading: 'Family', text: (row) => row.family },
      { heading: 'Kind', text: (row) => `${row.kind} ${row.bucket ?? ''}`.trim() },
      {
        heading: 'Exposure',
        figure: true,
        text: ({ exposure, range }) => exposure ?? (range && `${range.low} to ${range.high}`),
      },
      { heading: 'Limit', figure: true, text: (row) => row.limit },
      { heading: 'Headroom', figure: true, text: (row) => row.headroom },
      { heading: 'Notes', text: (row) => notesOf(row).join(', ') },
    ],
    rows,
  );
}

function reportableTable(rows: readonly ReportableRow[]): string {
  const notesOf = ({ confidence, omnibusAccounts }: ReportableRow): string[] => [
    ...(confidence === 'assumed' ? ['assumed level'] : []),
    ...omnibusAccounts.map((account) => `omnibus account ${account} is not broken down`),
  ];
  return formatTable<ReportableRow>(
    [
      { heading: 'Party', text: (row) => row.party },
      { heading: 'Family', text: (row) => row.family },
      { heading: 'Bucket', text: (row) => row.bucket },
      { heading: 'Contracts', figure: true, text: (row) => String(row.contracts) },
      { heading: 'Reason', text: (row) => row.reason },
      { heading: 'Notes', text: (row) => notesOf(row).join(', ') },
    ],
    rows,
  );
}
