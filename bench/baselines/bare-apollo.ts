import assert from 'node:assert/strict';
import { requestOf, sendAll, type Load } from '../harness/connection';
import { Server } from '../harness/server';

/** Apollo Server as it comes, in its own process, with a mutation that does nothing. */
export class BareApollo {
  private constructor(readonly server: Server) {}

  static async start(): Promise<BareApollo> {
    return new BareApollo(await Server.start(require.resolve('./apollo-server')));
  }

  async call(count: number, connections: number, perSecond?: number): Promise<Load> {
    const endpoint = { url: this.server.url, key: 'none' };
    const ids = Array.from({ length: count }, (_, index) => String(index));
    const requests = ids.map((id) => requestOf(endpoint, 'mutation($id: ID!) { nothing(id: $id) }', { id }));
    const load = await sendAll(endpoint, requests, connections, perSecond);
    assert.deepEqual(load.answers, ids);
    return load;
  }
}
