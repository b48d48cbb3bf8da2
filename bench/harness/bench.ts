import assert from 'node:assert/strict';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';
import { startEmbeddedPostgres } from '../../src/runtime/embedded-postgres';
import { BareApollo } from '../baselines/bare-apollo';
import { BareSql } from '../baselines/bare-sql';
import { Book } from '../book/book';
import { Firm } from './firm';
import { costOf, type JobCost } from './jobs';
import type { Figure } from './scenario';
import { Service } from './service';

function lazy<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

/** What scenarios share. Each fixture is made, or measured, when it is first asked for. */
export class Bench {
  private readonly cleanUps: (() => Promise<unknown>)[] = [];
  private databases = 0;

  constructor(readonly positions: number) {}

  /** The service with the whole book loaded. */
  readonly firm = lazy(() => this.newFirm(this.positions));

  readonly bareSql = lazy(async () =>
    BareSql.load(await this.connect(await this.newDatabase()), new Book(this.positions)),
  );

  readonly bareApollo = lazy(async () => {
    const apollo = await BareApollo.start();
    this.atEnd(() => apollo.server.stop());
    return apollo;
  });

  /** The median time to re-evaluate the whole book, and the greatest memory that it took. */
  readonly reevaluation = lazy(async () => {
    const { service } = await this.firm();
    return costOf(async () => {
      const job = await service.runJob('REEVALUATION');
      assert.deepEqual(job.result.exposureDrift, { count: 0, first: [] });
      return job;
    });
  });

  /** A scratch PostgreSQL with the settings that the product gives its own. */
  readonly postgres = lazy(async () => {
    const folder = await mkdtemp(join(tmpdir(), 'headroom-bench-'));
    this.atEnd(() => rm(folder, { recursive: true, force: true }));
    await chmod(folder, 0o755);
    const postgres = await startEmbeddedPostgres(join(folder, 'postgres'));
    this.atEnd(() => postgres.stop());
    const admin = await this.connect(postgres.url);
    const { rows } = await admin.query<{ version: string; durable: boolean }>(
      `select current_setting('server_version') as version,
         current_setting('fsync') = 'on' and current_setting('synchronous_commit') = 'on' as durable`,
    );
    assert(rows[0]?.durable, 'Commits must be durable');
    return { url: postgres.url, admin, version: rows[0].version };
  });

  /** A job's time, which may be `atMost` so many re-evaluations of the whole book, and its memory. */
  async jobFigures(
    work: string,
    { seconds, peakMemory }: JobCost,
    atMost: number,
    megabytes?: number,
  ): Promise<Figure[]> {
    const baseline = { name: 'a re-evaluation', value: (await this.reevaluation()).seconds };
    return [
      { work, unit: 's', value: seconds, baseline, target: { atMost } },
      {
        work: `${work}, peak memory`,
        unit: 'MB',
        value: peakMemory,
        ...(megabytes && { target: { atMost: megabytes } }),
      },
    ];
  }

  /** A further service, on a database of its own. */
  async newFirm(positions: number): Promise<Firm> {
    const url = await this.newDatabase();
    const service = await Service.start(url);
    this.atEnd(() => service.server.stop());
    return Firm.load(service, new Book(positions), await this.connect(url));
  }

  /** Undoes something when the run ends, last first. */
  atEnd(cleanUp: () => Promise<unknown>): void {
    this.cleanUps.push(cleanUp);
  }

  /** An interrupt and the failure that it causes both call this, and both must wait for the end. */
  readonly close = lazy(async () => {
    for (const cleanUp of this.cleanUps.toReversed()) await cleanUp().catch(console.error);
  });

  private async newDatabase(): Promise<string> {
    const { url, admin } = await this.postgres();
    const name = `bench_${(this.databases += 1)}`;
    await admin.query(`create database ${name}`);
    return Object.assign(new URL(url), { pathname: name }).href;
  }

  private async connect(connectionString: string): Promise<Client> {
    const client = new Client({ connectionString });
    await client.connect();
    this.atEnd(() => client.end());
    return client;
  }
}
