import { MikroORM, type EntityManager, type Knex } from '@mikro-orm/postgresql';
import type { Client, QueryResultRow } from 'pg';
import { ormOptions } from './orm';
import { restHooksBetweenFlushes } from './orm-hooks';
import { inBackground, Sql } from './sql';

interface Pool {
  acquireConnection(): Promise<Client>;
  releaseConnection(client: Client): Promise<void>;
}

const poolOf = (knex: Knex): Pool => knex.client as Pool;
const ROWS_PER_FETCH = 20_000;
const IN_FAILED_TRANSACTION = '25P02';

const codeOf = (error: unknown): unknown => (error instanceof Error && 'code' in error ? error.code : null);

/** Entities and plain SQL side by side, whether or not in a transaction. */
export abstract class Store extends Sql {
  abstract readonly em: EntityManager;
}

class Pipeline extends Sql {
  constructor(private readonly client: Client) {
    super();
  }

  withClient<T>(use: (client: Client) => Promise<T>): Promise<T> {
    return use(this.client);
  }
}

/** A transaction was given up on purpose, and rolled back. */
export class Abandoned extends Error {}

export class Transaction extends Store {
  private readonly committed: (() => void)[] = [];
  private entities: EntityManager | undefined;
  private cursors = 0;
  private ended = false;
  private failure: Error | undefined;
  private isUnwanted: (() => boolean) | undefined;
  discarded = false;

  constructor(
    private readonly orm: MikroORM,
    private readonly client: Client,
  ) {
    super();
  }

  /** Made on first use, which the path of a fill never comes to. To knex, a transaction is a pool of one connection. */
  get em(): EntityManager {
    if (this.entities) return this.entities;
    const pool: Pool = {
      acquireConnection: () => this.withClient((client) => Promise.resolve(client)),
      releaseConnection: () => Promise.resolve(),
    };
    const client: unknown = Object.setPrototypeOf({ ...pool, transacting: true }, poolOf(this.orm.em.getKnex()));
    this.entities = this.orm.em.fork();
    this.entities.setTransactionContext({ client });
    return this.entities;
  }

  /**
   * Statements are sent at once and run in that order, so a caller may start the next before the last has answered.
   * Once one has failed, those behind it fail with the same error.
   */
  async withClient<T>(use: (client: Client) => Promise<T>): Promise<T> {
    if (this.ended) throw new Error('The transaction has ended');
    if (this.isUnwanted?.()) this.failure ??= new Abandoned('The transaction was abandoned');
    if (this.failure) throw this.failure;
    try {
      return await use(this.client);
    } catch (error) {
      if (codeOf(error) !== IN_FAILED_TRANSACTION) this.failure = error as Error;
      throw this.failure ?? error;
    }
  }

  afterCommit(action: () => void): void {
    this.committed.push(action);
  }

  /** The condition is asked before each statement. Once it holds, none is sent, and the work ends in `Abandoned`. */
  abandonIf(condition: () => boolean): void {
    this.isUnwanted = condition;
  }

  /** Makes this a dry run: the work goes on and gives its result, but is rolled back. */
  discard(): void {
    this.discarded = true;
  }

  /** Reads a large result in parts, fetching each while the caller works on the one before. */
  async *stream<Row extends QueryResultRow>(
    text: string,
    values: readonly unknown[] = [],
    rowsPerFetch = ROWS_PER_FETCH,
  ): AsyncGenerator<Row[]> {
    const cursor = `cursor_${(this.cursors += 1)}`;
    await this.query(`declare ${cursor} no scroll cursor for ${text}`, values);
    const fetch = (): Promise<Row[]> => inBackground(this.query<Row>(`fetch ${rowsPerFetch} from ${cursor}`));
    for (let next: Promise<Row[]> | null = fetch(); next;) {
      const rows: Row[] = await next;
      next = rows.length === rowsPerFetch ? fetch() : null;
      yield rows;
    }
    await this.query(`close ${cursor}`);
  }

  async run<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    let result: T;
    try {
      result = await work(this);
      if (!this.discarded) await this.entities?.flush();
      if (this.failure instanceof Abandoned) throw this.failure;
    } catch (error) {
      await this.rollBack();
      throw this.failure instanceof Abandoned ? this.failure : error;
    }
    await (this.discarded ? this.rollBack() : this.commit());
    return result;
  }

  /** After a statement has failed, PostgreSQL answers a commit by rolling back, with no error. */
  private async commit(): Promise<void> {
    if ((await this.end('commit')) !== 'COMMIT')
      throw this.failure ?? new Error('A statement failed unnoticed, so the transaction was rolled back');
    for (const action of this.committed) action();
  }

  /** It fails only on a lost connection, which rolls back too. */
  private rollBack(): Promise<unknown> {
    return this.end('rollback').catch(() => undefined);
  }

  /** Work that is still under way when another part fails must not go on outside the transaction. */
  private async end(statement: 'commit' | 'rollback'): Promise<string> {
    this.ended = true;
    return (await this.client.query(statement)).command;
  }
}

export class Database extends Store {
  private readonly pool: Pool;

  private constructor(readonly orm: MikroORM) {
    super();
    this.pool = poolOf(orm.em.getKnex());
  }

  static async connect(url: string): Promise<Database> {
    const orm = await MikroORM.init(ormOptions(url));
    await restHooksBetweenFlushes(orm);
    return new Database(orm);
  }

  /** A fresh entity manager each time, so that nothing is remembered between requests. */
  get em(): EntityManager {
    return this.orm.em.fork();
  }

  async withClient<T>(use: (client: Client) => Promise<T>): Promise<T> {
    const client = await this.pool.acquireConnection();
    try {
      return await use(client);
    } finally {
      await this.pool.releaseConnection(client);
    }
  }

  /** For several small reads, which then share a connection and a round trip. Start them all at once. */
  pipelined<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.withClient((client) => work(new Pipeline(client)));
  }

  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.run((tx) => tx.query('begin').then(() => work(tx)));
  }

  /** Sends its first statements with the `begin`, and so before that is known to have worked. Those should only read. */
  eagerTransaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.run(async (tx) => (await Promise.all([tx.prepared('begin'), work(tx)]))[1]);
  }

  /** Reads one consistent state of the whole store, without holding up any writer. */
  snapshot<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.run((tx) => tx.query('begin isolation level repeatable read read only').then(() => work(tx)));
  }

  close(): Promise<void> {
    return this.orm.close();
  }

  private run<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.withClient((client) => new Transaction(this.orm, client).run(work));
  }
}

/** Whether a transaction lost a race with another, so that running it again settles the matter. */
export function lostRace(error: unknown): boolean {
  const code = codeOf(error);
  return code === '23505' || code === '40P01' || code === '40001';
}
