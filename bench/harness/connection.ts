import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';

export interface Endpoint {
  readonly url: string;
  readonly key: string;
}

/** A whole HTTP request, made before the clock starts. */
export function requestOf({ url, key }: Endpoint, query: string, variables: object = {}): Buffer {
  const body = JSON.stringify({ query, variables });
  const head = [
    'POST /graphql HTTP/1.1',
    `host: ${new URL(url).host}`,
    `authorization: Bearer ${key}`,
    'content-type: application/json',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  return Buffer.from(`${head.join('\r\n')}\r\n\r\n${body}`);
}

/** The value of an answer's first field. */
export function dataOf(body: Buffer): unknown {
  const { data, errors } = JSON.parse(body.toString()) as { data: object; errors?: unknown };
  if (errors) throw new Error(`The service answered ${JSON.stringify(errors).slice(0, 500)}`);
  return Object.values(data)[0];
}

/** One keep-alive connection. It shares the cores with the server, so it does far less than Node's own client. */
export class Connection {
  private received: Buffer = Buffer.alloc(0);
  private waiting: { resolve: (body: Buffer) => void; reject: (error: Error) => void } | undefined;

  private constructor(private readonly socket: Socket) {
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    socket.on('error', (error) => this.waiting?.reject(error));
    socket.on('close', () => this.waiting?.reject(new Error('The server closed the connection')));
  }

  static async open({ url }: Endpoint): Promise<Connection> {
    const { hostname, port } = new URL(url);
    const socket = connect({ host: hostname, port: Number(port), noDelay: true });
    await once(socket, 'connect');
    return new Connection(socket);
  }

  /** Gives the body of the answer. */
  send(request: Buffer): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.socket.write(request, (error) => error && reject(error));
    });
  }

  close(): void {
    this.socket.destroy();
  }

  private receive(chunk: Buffer): void {
    const bytes = (this.received = this.received.length > 0 ? Buffer.concat([this.received, chunk]) : chunk);
    const headEnd = bytes.indexOf('\r\n\r\n');
    if (headEnd < 0) return;
    const head = bytes.toString('latin1', 0, headEnd);
    const body = bytes.subarray(headEnd + 4);
    const length = /content-length: (\d+)/i.exec(head)?.[1];
    if (length === undefined) return this.waiting?.reject(new Error(`An answer has no length: ${head}`));
    if (body.length < Number(length)) return;
    this.received = Buffer.alloc(0);
    this.waiting?.resolve(body);
  }
}

export interface Load {
  readonly seconds: number;
  /** For each request, the milliseconds from when it was due to when it was answered. */
  readonly times: readonly number[];
  readonly answers: readonly unknown[];
}

/**
 * Sends the requests over some connections, each waiting for its last answer. Answers are read once the clock stops.
 *
 * With `perSecond` they are due on a fixed schedule, however slow the answers. One that finds every connection busy
 * waits, and the wait counts, so a stall shows in every request that it held up. So does the lateness of timers here.
 */
export async function sendAll(
  endpoint: Endpoint,
  requests: readonly Buffer[],
  connectionCount: number,
  perSecond?: number,
): Promise<Load> {
  const connections = await Promise.all(Array.from({ length: connectionCount }, () => Connection.open(endpoint)));
  const [bodies, times] = [new Array<Buffer>(requests.length), new Array<number>(requests.length)];
  const unsent = requests.entries();
  const start = performance.now();
  const drive = async (connection: Connection): Promise<void> => {
    for (const [at, request] of unsent) {
      const due = perSecond ? start + (1000 * at) / perSecond : performance.now();
      while (performance.now() < due) await setTimeout(due - performance.now());
      bodies[at] = await connection.send(request);
      times[at] = performance.now() - due;
    }
  };
  await Promise.all(connections.map(drive)).finally(() => connections.forEach((connection) => connection.close()));
  return { seconds: (performance.now() - start) / 1000, times, answers: bodies.map(dataOf) };
}
