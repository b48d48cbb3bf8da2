import { IsolationLevel, MikroORM, type EntityManager, type Knex } from '@mikro-orm/postgresql';
import type { ClientBase, QueryResultRow } from 'pg';
import { ormOptions } from './orm';
import { inBackground, Sql } from './sql';

interface Pool {
  acquireConnection(): Promise<ClientBase>;
  releaseConnection(client: ClientBase): Promise<void>;
}

const poolOf = (knex: Knex): Pool => knex.client as Pool;
const ROWS_PER_FETCH = 20_000;
const IN_FAILED_TRANSACTION = '25P02';

const codeOf = (error: unknown): unknown => (error instanceof Error && 'code' in error ? error.code : null);

/** Entities and plain SQL side by side, whether or not in a transaction. */
export abstract class Store extends Sql {
  abstract readonly em: EntityManager;
}

export class Transaction extends Store {
  readonly committed: (() => void)[] = [];
  discarded = false;
  private cursors = 0;
  private ended = false;
  private failure: unknown;

  constructor(
    readonly em: EntityManager,
    private readonly client: ClientBase,
  ) {
    super();
  }

  /**
   * Statements are sent at once and run in that order, so a caller may start the next before the last has answered.
   * Once one has failed, those behind it fail with the same error.
   */
  async withClient<T>(use: (client: ClientBase) => Promise<T>): Promise<T> {
    if (this.ended) throw new Error('The transaction has ended');
    try {
      return await use(this.client);
    } catch (error) {
      if (codeOf(error) !== IN_FAILED_TRANSACTION) this.failure = error;
      throw this.failure ?? error;
    }
  }

  /** Work that is still under way when another part fails must not go on outside the transaction. */
  end(): void {
    this.ended = true;
  }

  afterCommit(action: () => void): void {
    this.committed.push(action);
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
}

export class Database extends Store {
  private constructor(readonly orm: MikroORM) {
    super();
  }

  static async connect(url: string): Promise<Database> {
    return new Database(await MikroORM.init(ormOptions(url)));
  }

  /** A fresh entity manager each time, so that nothing is remembered between requests. */
  get em(): EntityManager {
    return this.orm.em.fork();
  }

  async withClient<T>(use: (client: ClientBase) => Promise<T>): Promise<T> {
    const pool = poolOf(this.orm.em.getKnex());
    const client = await pool.acquireConnection();
    try {
      return await use(client);
    } finally {
      await pool.releaseConnection(client);
    }
  }

  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.run(work, {});
  }

  /** Reads one consistent state of the whole store, without holding up any writer. */
  snapshot<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.run(work, { isolationLevel: IsolationLevel.REPEATABLE_READ, readOnly: true });
  }

  close(): Promise<void> {
    return this.orm.close();
  }

  private async run<T>(
    work: (tx: Transaction) => Promise<T>,
    options: Parameters<EntityManager['begin']>[0],
  ): Promise<T> {
    const { em } = this;
    await em.begin(options);
    const rollBack = (): Promise<void> => em.rollback().catch(() => undefined);
    try {
      const tx = new Transaction(em, await poolOf(em.getTransactionContext() as Knex).acquireConnection());
      const result = await work(tx).finally(() => tx.end());
      if (tx.discarded) await rollBack();
      else {
        await em.commit();
        for (const action of tx.committed) action();
      }
      return result;
    } catch (error) {
      await rollBack();
      throw error;
    }
  }
}

/** Whether a transaction lost a race with another, so that running it again settles the matter. */
export function lostRace(error: unknown): boolean {
  const code = codeOf(error);
  return code === '23505' || code === '40P01' || code === '40001';
}
