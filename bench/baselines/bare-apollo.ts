import assert from 'node:assert/strict';
import { requestOf, sendAll } from '../harness/connection';
import { Server } from '../harness/server';

/** Apollo Server as it comes, in its own process, with a mutation that does nothing. */
export class BareApollo {
  private constructor(readonly server: Server) {}

  static async start(): Promise<BareApollo> {
    return new BareApollo(await Server.start(require.resolve('./apollo-server')));
  }

  /** Calls a second. */
  async rate(count: number, connections: number): Promise<number> {
    const endpoint = { url: this.server.url, key: 'none' };
    const ids = Array.from({ length: count }, (_, index) => String(index));
    const requests = ids.map((id) => requestOf(endpoint, 'mutation($id: ID!) { nothing(id: $id) }', { id }));
    const { seconds, answers } = await sendAll(endpoint, requests, connections);
    assert.deepEqual(answers, ids);
    return count / seconds;
  }
}
