import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import type { Account, Fill } from '../book/book';
import { PARTS } from '../book/market';
import { Connection, requestOf } from '../harness/connection';
import { RECORD_FILLS, type Firm } from '../harness/firm';
import type { Scenario } from '../harness/scenario';
import { median } from '../harness/timing';

const BREACHES = 200;
const EVENT_TIMEOUT_MS = 10_000;
/** Twice the limit on HSI, so that it breaches whatever the party holds. */
const QUANTITY = 30_000;
const FOLLOW = `subscription($after: String) {
  breachEvents(after: $after) { type party { code } exposure cause { reference } }
}`;

export const breach: Scenario = {
  name: 'breach',
  async run(bench) {
    const { event, answer } = await timeBreaches(await bench.firm());
    const baseline = { name: 'its round trip', value: answer };
    return [{ work: 'Breaching fill to event', unit: 'ms', value: event, baseline, target: { atMost: 2 } }];
  },
};

/** Takes one party over its limit and back, again and again. Gives the median times to the event and to the answer. */
async function timeBreaches({ service, book }: Firm): Promise<{ event: number; answer: number }> {
  const accounts = [...book.accounts.values()];
  const { code: account, parties } = accounts.find(({ gross, parties }) => !gross && parties.length === 1) as Account;
  const [party] = parties;
  const held = book.exposures(accounts.filter(({ parties }) => parties[0] === party));
  const exposure = (held.get(`${party} HSI NET_DELTA `) ?? 0) + QUANTITY * PARTS;

  const after = await service.get<string>('{ lastEventCursor }');
  const socket = createClient({
    url: `${service.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${service.key}` },
  });
  const events = socket.iterate({ query: FOLLOW, variables: { after } });
  const connection = await Connection.open(service);

  const cross = async (side: Fill['side'], type: string, parts: number): Promise<{ event: number; answer: number }> => {
    const fill = { id: book.nextFillId(), account, series: 'HSIH6', side, quantity: QUANTITY };
    const request = requestOf(service, RECORD_FILLS, { fills: [fill] });
    const timeout = sleep(EVENT_TIMEOUT_MS, { value: 'no event' }, { ref: false });
    const start = performance.now();
    const [answer, [event, received]] = await Promise.all([
      connection.send(request).then(() => performance.now() - start),
      Promise.race([events.next(), timeout]).then(
        ({ value }) => [performance.now() - start, value as unknown] as const,
      ),
    ]);
    book.apply(fill);
    const expected = { type, party: { code: party }, exposure: String(parts / PARTS), cause: { reference: fill.id } };
    assert.deepEqual(received, { data: { breachEvents: expected } });
    return { event, answer };
  };

  try {
    const times = [];
    while (times.length < BREACHES) {
      times.push(await cross('BUY', 'BREACH_OPENED', exposure));
      await cross('SELL', 'BREACH_CLOSED', exposure - QUANTITY * PARTS);
    }
    return { event: median(times.map(({ event }) => event)), answer: median(times.map(({ answer }) => answer)) };
  } finally {
    connection.close();
    await socket.dispose();
  }
}
