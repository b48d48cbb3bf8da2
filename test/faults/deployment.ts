import { Clock } from '../../src/runtime/clock';
import type { ApiClient } from '../support/client';
import type { Referee } from './referee';
import { PostgresServer, RedisServer } from './servers';
import { ADMIN_KEY, ServiceProcess } from './service-process';

export type Backend = 'postgres' | 'redis';

/** A dead or closing API, or one whose database is down. A caller should meet no other failure. */
const isOutage = (error: Error) =>
  (error instanceof TypeError && /^(fetch failed|terminated)$/.test(error.message)) ||
  error.message.includes('"UNAVAILABLE"');

/** Two APIs and two workers, as real processes on their own servers. */
export class Deployment {
  readonly postgres: PostgresServer;
  readonly redis: RedisServer | undefined;
  readonly apis: ServiceProcess[];
  readonly workers: ServiceProcess[];
  private clock: Clock;
  private calls = 0;

  constructor(
    backend: Backend,
    folder: string,
    private readonly referee: Referee,
    extraSettings: NodeJS.ProcessEnv = {},
  ) {
    this.postgres = new PostgresServer(folder, referee);
    this.redis = backend === 'redis' ? new RedisServer(folder, referee) : undefined;
    const place = (name: string, args: () => string[]) => {
      const env = () => ({
        PATH: process.env.PATH,
        // The name shows whose transaction is waiting at a gate.
        DATABASE_URL: `${this.postgres.url}?application_name=${name}`,
        REDIS_URL: this.redis?.url,
        HEADROOM_ADMIN_KEY: ADMIN_KEY,
        // Only at this level does a worker tell that its child is ready.
        HEADROOM_LOG_LEVEL: name.startsWith('worker') ? 'debug' : 'info',
        ...extraSettings,
      });
      return new ServiceProcess(name, () => ({ args: args(), env: env() }), folder, referee);
    };
    const serve = () => ['serve', '--no-workers', '--port', '0', '--clock', this.clock.now().toISOString()];
    this.apis = ['api-1', 'api-2'].map((name) => place(name, serve));
    this.workers = ['worker-1', 'worker-2'].map((name) => place(name, () => ['worker']));
  }

  async start(at: string) {
    await this.redis?.start();
    await this.postgres.start();
    // The workers take their time from the store, where the APIs put it.
    await this.startApis(at);
    await Promise.all(this.workers.map((worker) => worker.start()));
  }

  async moveClock(to: string) {
    await Promise.all(this.apis.map((api) => api.terminate()));
    await this.startApis(to);
  }

  async stop() {
    await Promise.all([...this.apis, ...this.workers].map((each) => each.kill()));
    await Promise.all([this.redis?.stop(), this.postgres.stop('immediate')]);
  }

  /** Repeats a call on each API in turn until one answers, as a careful caller does. */
  async insist<T>(call: (client: ApiClient) => Promise<T>) {
    const { answer } = await this.referee.until('availability', 'an answer from either API', async () => {
      this.referee.over.throwIfAborted();
      const { client } = this.apis[this.calls++ % this.apis.length];
      try {
        return client && { answer: await call(client) };
      } catch (error) {
        this.referee.count('calls that failed');
        if (!isOutage(error)) this.referee.broken('availability', `A call failed with ${error.message}`);
      }
    });
    return answer;
  }

  private async startApis(at: string) {
    this.clock = Clock.startingAt(new Date(at));
    await Promise.all(this.apis.map((api) => api.start()));
  }
}
