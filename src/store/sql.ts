import { TypeOverrides, types, type Client, type QueryResultRow } from 'pg';
import { freshenPlans, holdWrites, releaseWrites, statementOf } from './prepared';

const readers = new TypeOverrides();
readers.setTypeParser(types.builtins.DATE, (text) => text);
readers.setTypeParser(types.builtins.INT8, Number);

/** Plain SQL, for the paths where an entity a row would be too slow. Dates and numerics come back as text. */
export abstract class Sql {
  abstract withClient<T>(use: (client: Client) => Promise<T>): Promise<T>;

  async query<Row extends QueryResultRow>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    const result = await this.withClient((client) => {
      releaseWrites(client);
      return client.query<Row>({ text, values: [...values], types: readers });
    });
    return result.rows;
  }

  /** For a statement that is run all the time, and takes about as long to plan as to run. Its text must be fixed. */
  async prepared<Row extends QueryResultRow>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    const result = await this.withClient((client) => {
      holdWrites(client);
      freshenPlans(client);
      return client.query<Row>({ values: [...values], types: readers, ...statementOf(text) });
    });
    return result.rows;
  }

  /** For a statement that always gives one row. */
  async queryOne<Row extends QueryResultRow>(text: string, values: readonly unknown[] = []): Promise<Row> {
    const [row] = await this.query<Row>(text, values);
    if (!row) throw new Error(`No row came of: ${text}`);
    return row;
  }
}

const ROWS_PER_STATEMENT = 20_000;
/** With more rows than this, a plan made for their number is worth its cost. */
const FEW_ROWS = 200;

export function* chunksOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** For a promise that is awaited later, unless something else fails first. */
export function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/**
 * Reads and then writes each chunk, keeping both this process and PostgreSQL busy: a chunk is read before the one
 * ahead of it is written, and worked on while that one is stored. So no chunk may depend on another's writes.
 */
export async function overlapped<Chunk, Read>(
  chunks: Iterable<Chunk>,
  read: (chunk: Chunk) => Promise<Read>,
  write: (found: Read, chunk: Chunk) => Promise<void>,
): Promise<void> {
  const unread = chunks[Symbol.iterator]();
  const readNext = (): { chunk: Chunk; found: Promise<Read> } | null => {
    const next = unread.next();
    return next.done ? null : { chunk: next.value, found: inBackground(read(next.value)) };
  };
  let written: Promise<void> | undefined;
  for (let next = readNext(); next;) {
    const [chunk, found] = [next.chunk, await next.found];
    next = readNext();
    const writing = inBackground(write(found, chunk));
    await written;
    written = writing;
  }
  await written;
}

const isPlain = (value: unknown): boolean =>
  typeof value === 'string' || value == null || typeof value === 'boolean' || Number.isSafeInteger(value);

/** A JSON list with no escapes is an array literal but for its brackets, and far quicker made than by the driver. */
export function arrayOf(values: readonly unknown[]): string | readonly unknown[] {
  const json = values.every(isPlain) ? JSON.stringify(values) : null;
  return json === null || json.includes('\\') ? values : `{${json.slice(1, -1)}}`;
}

export type ColumnReaders<Row> = Record<string, readonly [type: string, read: (row: Row) => unknown]>;

/** Sends rows as one array a column, which PostgreSQL turns back into a table. */
export class Columns<Row> {
  readonly names: string;
  readonly count: number;
  /** A table of the rows, named `given`. */
  readonly table: string;

  constructor(private readonly columns: ColumnReaders<Row>) {
    this.names = Object.keys(columns).join(', ');
    this.count = Object.keys(columns).length;
    const arrays = Object.values(columns).map(([type], index) => `$${index + 1}::${type}[]`);
    this.table = `unnest(${arrays.join(', ')}) as given (${this.names})`;
  }

  /** Runs a fixed statement that reads `table`, in as many parts as the rows need. Further values follow the columns. */
  async run<Result extends QueryResultRow>(
    sql: Sql,
    text: string,
    rows: readonly Row[],
    ...more: unknown[]
  ): Promise<Result[]> {
    const results: Result[][] = [];
    for (const chunk of chunksOf(rows, ROWS_PER_STATEMENT)) {
      const arrays = Object.values(this.columns).map(([, read]) => arrayOf(chunk.map(read)));
      results.push(await sql[chunk.length <= FEW_ROWS ? 'prepared' : 'query']<Result>(text, [...arrays, ...more]));
    }
    return results.flat();
  }

  async insert(sql: Sql, into: string, rows: readonly Row[], onConflict = ''): Promise<void> {
    await this.run(sql, `insert into ${into} (${this.names}) select * from ${this.table} ${onConflict}`, rows);
  }
}

/** Builds a `where` clause from the conditions that apply, and collects their values. */
export class Where {
  readonly values: unknown[] = [];
  private readonly conditions: string[] = [];

  /** Each `?` takes the next value. The condition is left out if a value is null or undefined. */
  and(condition: string, ...values: unknown[]): this {
    if (values.every((value) => value != null)) {
      this.conditions.push(condition.replaceAll('?', () => `$${this.values.push(values.shift())}`));
    }
    return this;
  }

  /**
   * The query, narrowed further to rows whose `column` is one of `keys`, if those are given. It makes one index probe
   * a key, where `= any` would scan a table that has grown since it was last analysed.
   */
  probing(select: string, column: string, keys: readonly string[] | null | undefined): string {
    if (!keys) return `${select} ${this.clause}`;
    const given = `unnest($${this.values.push([...new Set(keys)])}::text[]) probe (key)`;
    return `select found.* from ${given}, lateral (${select} ${this.and(`${column} = probe.key`).clause} offset 0) found`;
  }

  get clause(): string {
    return this.conditions.length > 0 ? `where ${this.conditions.join(' and ')}` : '';
  }
}
