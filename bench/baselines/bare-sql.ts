import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { chunksOf } from '../../src/store/sql';
import type { Book } from '../book/book';
import { listings, PARTS } from '../book/market';
import { secondsOf } from '../harness/timing';

/** With the indexes and the spare room of the service's own positions. */
const TABLES = `
  create table positions (account text, series text, long integer, short integer, primary key (account, series))
    with (fillfactor = 85);
  create index on positions (series);
  create table series (series text primary key, family text, delta numeric);
  create table totals (account text, family text, total numeric, primary key (account, family)) with (fillfactor = 80);
  create table fills (id text primary key, account text, series text, quantity integer, price numeric, at timestamptz)`;

const TOTALS = `select account, family, sum((long - short) * delta) as total
  from positions join series using (series) group by account, family`;

const RECORD = `
  with fill as (
    insert into fills select *, now() from unnest($1::text[], $2::text[], $3::text[], $4::integer[], $5::numeric[])
    returning account, series, quantity
  ), position as (
    insert into positions select account, series, sum(greatest(quantity, 0)), sum(greatest(-quantity, 0))
    from fill group by account, series
    on conflict (account, series) do update set long = positions.long + excluded.long, short = positions.short + excluded.short
  )
  insert into totals select account, family, sum(quantity * delta) from fill join series using (series) group by account, family
  on conflict (account, family) do update set total = totals.total + excluded.total`;

/** The least that PostgreSQL alone must do with the same book: no parties, limits, checks or history. */
export class BareSql {
  private constructor(
    private readonly sql: Client,
    private readonly book: Book,
    /** The time to COPY the position file into a table with the service's two indexes. */
    readonly copySeconds: number,
  ) {}

  static async load(sql: Client, book: Book): Promise<BareSql> {
    await sql.query(TABLES);
    const copy = (table: string, file: Buffer | string): Promise<void> =>
      pipeline(Readable.from([file]), sql.query(copyFrom(`copy ${table} from stdin (format csv, header)`)));
    const file = book.positionFile();
    const copySeconds = await secondsOf(() => copy('positions', file));

    const series = [...listings.values()].map(({ name, family, counts }) => [
      name,
      family,
      (counts[0]?.[1] ?? 0) / PARTS,
    ]);
    await copy('series', ['series,family,delta', ...series].join('\n'));
    await sql.query(`analyze series, positions; insert into totals ${TOTALS}`);
    await sql.query('vacuum analyze positions, totals');
    return new BareSql(sql, book, copySeconds);
  }

  /** The time to total every account's positions by family. The totals stay in the database. */
  groupBySeconds(): Promise<number> {
    return secondsOf(() => this.sql.query(`select count(total) from (${TOTALS}) totals`));
  }

  /** Fills a second, with one statement and one commit for each batch. */
  async fillRate(count: number, perCall: number): Promise<number> {
    const batches = [...chunksOf(this.book.fills(count), perCall)].map((fills) => [
      fills.map(({ id }) => id),
      fills.map(({ account }) => account),
      fills.map(({ series }) => series),
      fills.map(({ side, quantity }) => (side === 'BUY' ? quantity : -quantity)),
      fills.map(({ price }) => price),
    ]);
    const seconds = await secondsOf(async () => {
      for (const values of batches) await this.sql.query(RECORD, values);
    });
    return count / seconds;
  }
}
