import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { OPENING } from '../book/market';
import { dataOf, type Endpoint } from './connection';
import { Server } from './server';
import { secondsOf } from './timing';

const POLL_MS = 100;
const JOB_TIMEOUT_MS = 600_000;

/** A job from the request that asked for it to the poll that found it done. */
export interface TimedJob {
  readonly seconds: number;
  /** Of the API and the workers together, in MB. */
  readonly peakMemory: number;
  readonly result: Record<string, unknown>;
}

/** A real `headroom serve`, and a client of it with the admin key. */
export class Service implements Endpoint {
  readonly url: string;

  private constructor(
    readonly server: Server,
    readonly key: string,
  ) {
    this.url = server.url;
  }

  static async start(databaseUrl: string): Promise<Service> {
    const key = randomBytes(24).toString('hex');
    const args = ['serve', '--port', '0', '--clock', OPENING];
    const env = { DATABASE_URL: databaseUrl, HEADROOM_ADMIN_KEY: key };
    return new Service(await Server.start(require.resolve('../../src/cli/main'), args, env), key);
  }

  /** The value of the operation's first field. */
  async get<T>(query: string, variables: object = {}): Promise<T> {
    return dataOf(await this.post('/graphql', JSON.stringify({ query, variables }), 'application/json')) as T;
  }

  import(kind: string, file: Buffer, options: Record<string, string> = {}): Promise<TimedJob> {
    return this.timeJob(async () => {
      const answer = await this.post(`/imports/${kind}?${new URLSearchParams(options).toString()}`, file, 'text/csv');
      return (JSON.parse(answer.toString()) as { jobId: string }).jobId;
    });
  }

  runJob(kind: string, parameters?: object): Promise<TimedJob> {
    return this.timeJob(async () => {
      const { job, errors } = await this.get<{ job: { id: string }; errors: unknown[] }>(
        `mutation($kind: String!, $parameters: JSON) {
          jobEnqueue(kind: $kind, parameters: $parameters) { job { id } errors { message } }
        }`,
        { kind, parameters },
      );
      assert.deepEqual(errors, []);
      return job.id;
    });
  }

  /** `start` gives the id of the job that it has asked for. The job must succeed. */
  async timeJob(start: () => Promise<string>): Promise<TimedJob> {
    let [seconds, result] = [NaN, {}];
    const peakMemory = await this.server.peakMemoryOf(async () => {
      seconds = await secondsOf(async () => (result = await this.resultOf(await start())));
    });
    return { seconds, peakMemory, result };
  }

  private async resultOf(id: string): Promise<object> {
    for (const deadline = Date.now() + JOB_TIMEOUT_MS; Date.now() < deadline; await sleep(POLL_MS)) {
      const { state, result, error } = await this.get<{ state: string; result: object; error: string | null }>(
        'query($id: ID!) { job(id: $id) { state result error } }',
        { id },
      );
      if (state === 'SUCCEEDED') return result;
      if (state !== 'QUEUED' && state !== 'RUNNING') throw new Error(`A job is ${state}: ${error}`);
    }
    throw new Error(`The job ${id} has not ended`);
  }

  private async post(path: string, body: string | Buffer, type: string): Promise<Buffer> {
    // The model's checks can hold this process up for longer than the server keeps an idle connection.
    const headers = { authorization: `Bearer ${this.key}`, 'content-type': type, connection: 'close' };
    const response = await fetch(this.url + path, { method: 'POST', headers, body });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return Buffer.from(await response.arrayBuffer());
  }
}
