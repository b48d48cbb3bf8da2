import { describeProblem, type Problem } from '../../files/problems';
import type { Reading } from '../../files/table';
import { EXIT } from '../exit';
import { formatTable } from '../table';
import { print, shortInstant, type ClientOptions } from './command';
import { readJob, waitForJob, type Job } from './jobs';
import { ProgressDisplay } from './progress';
import type { ServiceClient } from './service-client';

const MAX_ROWS = 20;

type Fields = Record<string, unknown>;

export interface FollowOptions extends ClientOptions {
  readonly wait?: boolean;
}

/** Prints a job, after its end if asked to wait. One that failed or was cancelled sets the exit code. */
export async function reportJob(client: ServiceClient, id: string, options: FollowOptions): Promise<void> {
  const job = options.wait ? await follow(client, id) : await readJob(client, id);
  print(options, job, describeJob);
  if (job.state === 'FAILED' || job.state === 'CANCELLED') process.exitCode = EXIT.NOT_CLEAR;
}

function follow(client: ServiceClient, id: string): Promise<Job> {
  console.error(`Waiting for job ${id}. It carries on if this command is stopped.`);
  const display = new ProgressDisplay();
  return waitForJob(client, id, (job) => display.show(job)).finally(() => display.clear());
}

export function describeState({ state, progress, dryRun }: Job): string {
  return `${state}${state === 'RUNNING' ? ` ${Math.floor(100 * progress)}%` : ''}${dryRun ? ' (dry run)' : ''}`;
}

export function describeJob(job: Job): string {
  const { problems = [], errorCount = 0, noticeCount = 0, reading, ...result } = job.result ?? {};
  const listed = (problems as Problem[]).map((problem) => `${problem.severity} ${describeProblem(problem)}`);
  const unlisted = Number(errorCount) + Number(noticeCount) - listed.length;
  return [
    `${job.kind} ${job.id}: ${describeState(job)}`,
    `Asked for by ${job.createdBy} at ${shortInstant(job.createdAt)}${job.attempt > 1 ? `; attempt ${job.attempt}` : ''}`,
    ...(Object.keys(job.parameters).length > 0 ? [`Parameters: ${inline(job.parameters)}`] : []),
    ...(reading ? describeReading(reading as Reading) : []),
    ...describeFields(result),
    ...listed,
    ...(unlisted > 0 ? [`… and ${unlisted} more.`] : []),
    ...(job.error ? [job.error] : []),
    ...(job.dryRun && job.state === 'SUCCEEDED' ? ['This was a dry run, so nothing was changed.'] : []),
  ].join('\n');
}

function describeReading(reading: Reading): string[] {
  const { format, encoding, delimiter, entry, sheet, headerLine, columns, ignoredHeadings, rows } = reading;
  const parts = Object.entries({ entry, sheet, encoding, delimiter }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} ${JSON.stringify(value)}`,
  );
  return [
    `Read as ${[format, ...parts].join(', ')}; header on line ${headerLine}; good rows: ${rows}`,
    ...Object.entries(columns).map(([column, heading]) => indent(`${column} from ${JSON.stringify(heading)}`)),
    ...(ignoredHeadings.length > 0 ? [indent(`not read: ${ignoredHeadings.join(', ')}`)] : []),
  ];
}

/** Goes by a result's shape alone, so that a new kind of job needs nothing here. */
function describeFields(fields: Fields): string[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    const label = labelOf(name);
    if (isFields(value) && Array.isArray(value.first)) return describeList(label, value.first, Number(value.count));
    if (Array.isArray(value) && value.some(isFields)) return describeList(label, value, value.length);
    return isFields(value) ? [`${label}:`, ...describeFields(value).map(indent)] : [`${label}: ${inline(value)}`];
  });
}

function describeList(label: string, items: readonly unknown[], count: number): string[] {
  const rows = items.slice(0, MAX_ROWS).map((item): Fields => (isFields(item) ? item : { item }));
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))].map((name) => ({
    heading: labelOf(name),
    text: (row: Fields) => inline(row[name]),
  }));
  const table = rows.length > 0 ? formatTable(columns, rows).split('\n') : [];
  const more = count > rows.length ? [`… and ${count - rows.length} more.`] : [];
  return [`${label}: ${count}`, ...[...table, ...more].map(indent)];
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return value.map(inline).join(', ') || '-';
  if (!isFields(value)) return typeof value === 'string' ? value : value == null ? '-' : JSON.stringify(value);
  return Object.entries(value)
    .map(([name, item]) => `${name}=${inline(item)}`)
    .join(' ');
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const indent = (line: string): string => `  ${line}`;

function labelOf(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
