import { setTimeout } from 'node:timers/promises';
import { Connection, dataOf, type Endpoint } from './connection';

const CONNECTIONS = 50;

export interface Arrivals {
  /** Milliseconds from when each request was due to when it was answered. */
  readonly times: readonly number[];
  readonly answers: readonly unknown[];
}

/**
 * Sends requests on a fixed schedule, however slow the answers. One that finds every connection busy waits, and the
 * wait counts, so a stall shows in every request that it held up. So does the lateness of this process's timers.
 */
export async function sendAtRate(
  endpoint: Endpoint,
  requests: readonly Buffer[],
  perSecond: number,
): Promise<Arrivals> {
  const connections = await Promise.all(Array.from({ length: CONNECTIONS }, () => Connection.open(endpoint)));
  const [bodies, times] = [new Array<Buffer>(requests.length), new Array<number>(requests.length)];
  const unsent = requests.entries();
  const start = performance.now();
  const drive = async (connection: Connection): Promise<void> => {
    for (const [at, request] of unsent) {
      const due = start + (1000 * at) / perSecond;
      while (performance.now() < due) await setTimeout(due - performance.now());
      bodies[at] = await connection.send(request);
      times[at] = performance.now() - due;
    }
  };
  await Promise.all(connections.map(drive)).finally(() => connections.forEach((connection) => connection.close()));
  return { times, answers: bodies.map(dataOf) };
}
