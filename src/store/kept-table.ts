import { Columns, type ColumnReaders, type Sql } from './sql';

/**
 * A row with its place in the table, PostgreSQL's `ctid`. That holds only while the transaction which read it keeps
 * other writers away, and until it is written.
 */
export type Addressed<Row> = Row & { readonly address: string };

/** A row as it is to be, and where it is now if it is there already. */
export interface Rewrite<Row> {
  readonly row: Row;
  readonly address: string | undefined;
}

export const ADDRESS = 'ctid as address';

/** A table of totals that are read and rewritten under a lock. Going straight to each row saves a third of an upsert. */
export class KeptTable<Row> {
  private readonly whole: Columns<Row>;
  private readonly changing: Columns<Rewrite<Row>>;
  private readonly addresses = new Columns<string>({ address: ['tid', (address) => address] });
  private readonly update: string;

  constructor(
    private readonly name: string,
    key: ColumnReaders<Row>,
    figures: ColumnReaders<Row>,
  ) {
    this.whole = new Columns({ ...key, ...figures });
    const readers: ColumnReaders<Rewrite<Row>> = { address: ['tid', ({ address }) => address] };
    for (const [column, [type, read]] of Object.entries(figures)) readers[column] = [type, ({ row }) => read(row)];
    this.changing = new Columns(readers);
    const assignments = Object.keys(figures).map((column) => `${column} = given.${column}`);
    this.update = `update ${name} kept set ${assignments.join(', ')} from ${this.changing.table}`;
  }

  /** `gone` holds the addresses of the rows to delete. */
  async save(sql: Sql, rewrites: readonly Rewrite<Row>[], gone: readonly string[]): Promise<void> {
    const [changed, added]: [Rewrite<Row>[], Row[]] = [[], []];
    for (const rewrite of rewrites) {
      if (rewrite.address === undefined) added.push(rewrite.row);
      else changed.push(rewrite);
    }
    await Promise.all([
      this.reach(sql, this.changing, this.update, changed),
      this.reach(sql, this.addresses, `delete from ${this.name} kept using ${this.addresses.table}`, gone),
      this.whole.insert(sql, this.name, added),
    ]);
  }

  private async reach<T>(sql: Sql, columns: Columns<T>, statement: string, rows: readonly T[]): Promise<void> {
    const text = `with reached as (${statement} where kept.ctid = given.address returning 1) select count(*) from reached`;
    const parts = await columns.run<{ count: number }>(sql, text, rows);
    const missed = parts.reduce((left, { count }) => left - count, rows.length);
    if (missed !== 0) throw new Error(`${missed} rows of ${this.name} changed between being read and being written`);
  }
}
