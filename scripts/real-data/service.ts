import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataOf } from '../../bench/harness/connection';
import { Server } from '../../bench/harness/server';
import { MAIN } from './command';

const POLL_MS = 100;
const TIMEOUT_MS = 120_000;

interface Page<Node> {
  readonly nodes: Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** A real `headroom serve` in a child process, used over HTTP with its admin key. */
export class Service {
  private constructor(
    private readonly server: Server,
    private readonly key: string,
  ) {}

  static async start(dataDir: string, clock: string): Promise<Service> {
    const key = randomUUID();
    const args = ['serve', '--data-dir', dataDir, '--port', '0', '--clock', clock];
    // Blanked, so that the data can never land in a store that the user's shell points at.
    const env = { DATABASE_URL: '', REDIS_URL: '', HEADROOM_ADMIN_KEY: key, HEADROOM_LOG_LEVEL: 'warn' };
    return new Service(await Server.start(MAIN, args, env), key);
  }

  stop(): Promise<void> {
    return this.server.stop();
  }

  /** The value of the operation's first field. */
  async get<T>(query: string, variables: object = {}): Promise<T> {
    return dataOf(await this.post('/graphql', 'application/json', JSON.stringify({ query, variables }))) as T;
  }

  /** Every node of a paged list. */
  async list<Node>(field: string, selection: string): Promise<Node[]> {
    const query = `query($after: String) {
      ${field}(first: 1000, after: $after) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }
    }`;
    const nodes: Node[] = [];
    for (let after: string | null = null; ;) {
      const page: Page<Node> = await this.get(query, { after });
      nodes.push(...page.nodes);
      if (!page.pageInfo.hasNextPage) return nodes;
      after = page.pageInfo.endCursor;
    }
  }

  /** Imports a file, and waits for its job to succeed. */
  async load(kind: string, path: string): Promise<void> {
    const answer = await this.post(`/imports/${kind}`, 'application/octet-stream', readFileSync(path));
    const { jobId } = JSON.parse(answer.toString()) as { jobId: string };
    for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline; await sleep(POLL_MS)) {
      const job = await this.get<{ state: string; error: string | null }>(
        'query($jobId: ID!) { job(id: $jobId) { state error } }',
        { jobId },
      );
      if (job.state === 'SUCCEEDED') return;
      if (job.state === 'FAILED') throw new Error(`The import of ${path} failed: ${job.error}`);
    }
    throw new Error(`The import of ${path} has not ended`);
  }

  private async post(path: string, type: string, body: string | Buffer): Promise<Buffer> {
    const headers = { authorization: `Bearer ${this.key}`, 'content-type': type };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(this.server.url + path, { method: 'POST', headers, body, signal });
    const answer = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${answer.toString()}`);
    return answer;
  }
}
