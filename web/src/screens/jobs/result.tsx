import type { ReactNode } from 'react';
import { counted, figure, NO_FIGURE } from '../../format/decimal';
import { words } from '../../format/words';
import { Badge } from '../../kit/badges';
import { Facts } from '../../kit/panel';
import { Table, type Column } from '../../kit/table';

const MAX_ROWS = 100;
const SHORT_TEXT = 30;

/** These hold no figure, even if they are all digits. */
const NAMING_COLUMNS = ['party', 'account', 'stockCode', 'family', 'series', 'kind', 'bucket', 'from', 'to', 'id'];

type Fields = Record<string, unknown>;

interface Problem {
  readonly line: number | null;
  readonly message: string;
  readonly severity: 'ERROR' | 'NOTICE';
}

/** What an import adds to its result. */
interface FileReport extends Fields {
  readonly problems?: Problem[];
  readonly errorCount?: number;
  readonly noticeCount?: number;
  readonly reading?: Fields;
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function inline(value: unknown): string {
  if (Array.isArray(value)) return value.map(inline).join(', ') || NO_FIGURE;
  if (isFields(value))
    return Object.entries(value)
      .map(([name, item]) => `${name}: ${inline(item)}`)
      .join(', ');
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return typeof value === 'string' || typeof value === 'number' ? String(value) : NO_FIGURE;
}

export function JobResult({ result }: { result: unknown }): ReactNode {
  if (!isFields(result)) return null;
  const { problems = [], errorCount = 0, noticeCount = 0, reading, ...fields }: FileReport = result;
  return (
    <>
      {problems.length > 0 && (
        <h3>
          {counted(errorCount, 'error')} and {counted(noticeCount, 'notice')}
          {errorCount + noticeCount > problems.length && `, of which ${problems.length} are listed`}
        </h3>
      )}
      <Table
        rows={problems}
        columns={[
          {
            heading: 'Severity',
            cell: ({ severity }) => <Badge tone={severity === 'ERROR' ? 'bad' : 'plain'}>{words(severity)}</Badge>,
          },
          { heading: 'Line', as: 'figure', cell: ({ line }) => figure(line) },
          { heading: 'Problem', as: 'prose', cell: ({ message }) => message },
        ]}
      />
      <Shape fields={fields} />
      {reading && (
        <>
          <h3>How the file was read</h3>
          <Shape fields={reading} />
        </>
      )}
    </>
  );
}

/** A long list comes as `{ count, first }`. */
function listIn(value: unknown): { rows: Fields[]; count: number } | undefined {
  const items: unknown = isFields(value) ? value.first : value;
  if (!Array.isArray(items) || !(isFields(value) || items.some(isFields))) return undefined;
  const rows = items.slice(0, MAX_ROWS).map((item: unknown) => (isFields(item) ? item : { item }));
  return { rows, count: isFields(value) ? Number(value.count) : items.length };
}

/** Goes by a result's shape alone, so that a new kind of job needs nothing here. */
function Shape({ fields }: { fields: Fields }): ReactNode {
  const entries = Object.entries(fields).map(([name, value]) => ({ name: words(name), value, list: listIn(value) }));
  const facts = entries
    .filter(({ list }) => !list?.count)
    .map(({ name, value, list }) => [name, list ? 'None' : inline(value)] as const);
  return (
    <>
      {facts.length > 0 && <Facts of={Object.fromEntries(facts)} />}
      {entries.map(({ name, list }) => list && list.count > 0 && <List key={name} name={name} {...list} />)}
    </>
  );
}

function columnOf(name: string, rows: Fields[]): Column<Fields> {
  const heading = words(name);
  const texts = rows.map((row) => inline(row[name]));
  if (!NAMING_COLUMNS.includes(name) && texts.every((text) => text === NO_FIGURE || /^-?[\d.]+$/.test(text)))
    return { heading, as: 'figure', cell: (row) => figure(inline(row[name])) };
  const isLong = texts.some((text) => text.length > SHORT_TEXT);
  return { heading, as: isLong ? 'prose' : undefined, cell: (row) => inline(row[name]) };
}

function List({ name, rows, count }: { name: string; rows: Fields[]; count: number }): ReactNode {
  const isNested = rows.some((row) => Object.values(row).some(listIn));
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  const columns = [...names].map((each) => columnOf(each, rows));
  return (
    <>
      <h3>
        {name}: {figure(count)}
        {count > rows.length && `, of which ${rows.length} are listed`}
      </h3>
      {isNested ? (
        rows.map((row, index) => <Shape key={index} fields={row} />)
      ) : (
        <Table rows={rows} columns={columns} />
      )}
    </>
  );
}
