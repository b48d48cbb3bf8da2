import assert from 'node:assert/strict';
import type { Client } from 'pg';
import type { Book, Fill } from '../book/book';
import { LAST_CLOSE } from '../book/market';
import type { Order, OrderModel, Verdict } from '../book/orders';
import { verifyStore } from '../book/verification';
import { chunksOf } from '../../src/store/sql';
import { requestOf, sendAll, type Load } from './connection';
import type { Service, TimedJob } from './service';

export const RECORD_FILLS = 'mutation($fills: [FillInput!]!) { fillsRecord(fills: $fills) { results { id outcome } } }';

const CHECK_ORDER =
  'query($order: OrderInput!) { orderCheck(order: $order) { allowed maxQuantity reasons { code message } } }';

interface Sending {
  readonly perCall: number;
  readonly connections: number;
  readonly perSecond?: number;
}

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

  /** Records fresh fills through GraphQL. */
  async trade(count: number, { perCall, connections, perSecond }: Sending): Promise<Load> {
    const fills = this.book.fills(count);
    const requests = [...chunksOf(fills, perCall)].map((some) =>
      requestOf(this.service, RECORD_FILLS, { fills: some }),
    );
    const load = await sendAll(this.service, requests, connections, perSecond);
    assert.deepEqual(
      (load.answers as { results: unknown[] }[]).flatMap(({ results }) => results),
      fills.map(({ id }) => ({ id, outcome: 'RECORDED' })),
    );
    for (const fill of connections > 1 ? await this.inOrderRecorded(fills) : fills) this.book.apply(fill);
    return load;
  }

  /** Checks the orders through GraphQL, and sets every verdict against the model. */
  async check(orders: readonly Order[], model: OrderModel, connections: number, perSecond?: number): Promise<Load> {
    const requests = orders.map((order) => requestOf(this.service, CHECK_ORDER, { order }));
    const load = await sendAll(this.service, requests, connections, perSecond);
    orders.forEach((order, at) => model.verify(order, load.answers[at] as Verdict));
    return load;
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
