import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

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

/** Sends the requests over some connections, each waiting for its last answer. Answers are read once the clock stops. */
export async function sendAll(
  endpoint: Endpoint,
  requests: readonly Buffer[],
  connectionCount: number,
): Promise<{ seconds: number; answers: unknown[] }> {
  const connections = await Promise.all(Array.from({ length: connectionCount }, () => Connection.open(endpoint)));
  const bodies = new Array<Buffer>(requests.length);
  const unsent = requests.entries();
  const start = performance.now();
  try {
    await Promise.all(
      connections.map(async (connection) => {
        for (const [index, request] of unsent) bodies[index] = await connection.send(request);
      }),
    );
    return { seconds: (performance.now() - start) / 1000, answers: bodies.map(dataOf) };
  } finally {
    for (const connection of connections) connection.close();
  }
}
