import { once } from 'node:events';
import { WebSocket } from 'ws';
import { createLog } from '../../src/runtime/log';
import type { ApiClient } from '../support/client';
import { eventually } from '../support/eventually';

/** One operation over a socket of its own, in the form of an HTTP answer. */
export async function overSocket(client: ApiClient, query: string, variables: Record<string, unknown> = {}) {
  const operation = client.subscribe(query, variables);
  await eventually(() => expect(operation.received.length + operation.errors.length).toBeGreaterThan(0));
  await operation.close();
  return { value: operation.received[0], errors: operation.errors };
}

/** A socket that speaks the protocol by hand, so that it can stall. It has been accepted or closed on return. */
export async function rawSocket({ url, key }: ApiClient, signIn = true) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  const closed = new Promise((resolve) => socket.on('close', (code, why) => resolve({ code, reason: String(why) })));
  const send = (message: object) => socket.send(JSON.stringify(message));
  await once(
    socket.on('error', () => undefined),
    'open',
  );
  if (signIn) {
    send({ type: 'connection_init', payload: { authorization: `Bearer ${key}` } });
    await Promise.race([new Promise((resolve) => socket.once('message', resolve)), closed]);
  }
  return { socket, send, closed };
}

/** A log that keeps its lines. */
export function keptLog(level: string, secrets: string[] = []) {
  const lines: string[] = [];
  const log = createLog(level, { secrets, stream: { write: (line) => void lines.push(line) } });
  return { log, lines, entries: () => lines.map((line) => JSON.parse(line)) };
}

/** The samples of `/metrics`, by name and labels. */
export async function metricsOf(client: ApiClient): Promise<Record<string, number>> {
  const text = await (await client.fetch('/metrics')).text();
  const samples = [...text.matchAll(/^([a-z]\S+) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, value === '+Inf' ? Infinity : Number(value)]));
}
