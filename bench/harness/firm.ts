import assert from 'node:assert/strict';
import type { Client } from 'pg';
import type { Book, Fill } from '../book/book';
import { LAST_CLOSE } from '../book/market';
import { verifyStore } from '../book/verification';
import { chunksOf } from '../../src/store/sql';
import { requestOf, sendAll } from './connection';
import type { Service, TimedJob } from './service';

export const RECORD_FILLS = 'mutation($fills: [FillInput!]!) { fillsRecord(fills: $fills) { results { id outcome } } }';

/** A service with a book loaded, and the model of that book. Whoever changes the one must change the other. */
export class Firm {
  private constructor(
    readonly service: Service,
    readonly book: Book,
    /** A connection to the service's database. */
    readonly sql: Client,
    /** The import of the positions. */
    readonly loading: TimedJob,
  ) {}

  static async load(service: Service, book: Book, sql: Client): Promise<Firm> {
    for (const [kind, file] of Object.entries(book.referenceFiles())) await service.import(kind, file);
    const loading = await service.import('positions', book.positionFile(), { date: LAST_CLOSE });
    // Autovacuum would do this within a minute, in the middle of some other measurement.
    await sql.query('vacuum analyze positions, limit_usages, accounts, parties, account_snapshots');
    return new Firm(service, book, sql, loading);
  }

  /** Records fresh fills through GraphQL, and gives how many went in each second. */
  async trade(count: number, { perCall, connections }: { perCall: number; connections: number }): Promise<number> {
    const fills = this.book.fills(count);
    const requests = [...chunksOf(fills, perCall)].map((some) =>
      requestOf(this.service, RECORD_FILLS, { fills: some }),
    );
    const { seconds, answers } = await sendAll(this.service, requests, connections);
    assert.deepEqual(
      (answers as { results: unknown[] }[]).flatMap(({ results }) => results),
      fills.map(({ id }) => ({ id, outcome: 'RECORDED' })),
    );
    for (const fill of connections > 1 ? await this.inOrderRecorded(fills) : fills) this.book.apply(fill);
    return count / seconds;
  }

  verify(): Promise<void> {
    return verifyStore(this.sql, this.book);
  }

  /** Calls on several connections can overtake each other, and in an account kept gross the order matters. */
  private async inOrderRecorded(fills: readonly Fill[]): Promise<Fill[]> {
    const byId = new Map(fills.map((fill) => [fill.id, fill]));
    const { rows } = await this.sql.query<{ id: string }>('select id from fills where id = any($1) order by sequence', [
      [...byId.keys()],
    ]);
    return rows.map(({ id }) => byId.get(id) as Fill);
  }
}
