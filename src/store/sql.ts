import { TypeOverrides, types, type ClientBase, type QueryResultRow } from 'pg';

const readers = new TypeOverrides();
readers.setTypeParser(types.builtins.DATE, (text) => text);
readers.setTypeParser(types.builtins.INT8, Number);

/** Plain SQL, for the paths where an entity a row would be too slow. Dates and numerics come back as text. */
export abstract class Sql {
  abstract withClient<T>(use: (client: ClientBase) => Promise<T>): Promise<T>;

  async query<Row extends QueryResultRow>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    const result = await this.withClient((client) => client.query<Row>({ text, values: [...values], types: readers }));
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

export function* chunksOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Sends rows as one array a column, which PostgreSQL turns back into a table. */
export class Columns<Row> {
  readonly names: string;
  readonly count: number;
  /** A table of the rows, named `given`. */
  readonly table: string;

  constructor(private readonly columns: Record<string, readonly [type: string, read: (row: Row) => unknown]>) {
    this.names = Object.keys(columns).join(', ');
    this.count = Object.keys(columns).length;
    const arrays = Object.values(columns).map(([type], index) => `$${index + 1}::${type}[]`);
    this.table = `unnest(${arrays.join(', ')}) as given (${this.names})`;
  }

  /** Runs a statement that reads `table`, in as many parts as the rows need. Further values follow the columns. */
  async run<Result extends QueryResultRow>(
    sql: Sql,
    text: string,
    rows: readonly Row[],
    ...more: unknown[]
  ): Promise<Result[]> {
    const results: Result[][] = [];
    for (const chunk of chunksOf(rows, ROWS_PER_STATEMENT)) {
      const arrays = Object.values(this.columns).map(([, read]) => chunk.map(read));
      results.push(await sql.query<Result>(text, [...arrays, ...more]));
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

  get clause(): string {
    return this.conditions.length > 0 ? `where ${this.conditions.join(' and ')}` : '';
  }
}
