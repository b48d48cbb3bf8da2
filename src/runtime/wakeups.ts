import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { Redis } from 'ioredis';
import { Client } from 'pg';
import type { Backends } from './backends';
import type { Log } from './log';
import { CONNECTION_TIMEOUTS } from './pulse';

interface Transport {
  send(message: string): Promise<unknown>;
  close(): Promise<void>;
}

/**
 * Tells every process that something new is in the database. A wake-up carries no data and may be lost, so each
 * listener also polls.
 */
export class Wakeups {
  private readonly listeners = new EventEmitter().setMaxListeners(0);
  private readonly self = randomUUID();
  private readonly transport: Transport;

  constructor(
    { databaseUrl, redisUrl, namespace }: Backends,
    private readonly log: Log,
  ) {
    const receive = (message: string): void => {
      const [topic = '', sender] = message.split(' ');
      if (sender !== this.self) this.listeners.emit(topic);
    };
    const lost = (error: unknown): void => log.debug({ err: error }, 'wake-ups are unavailable; polling');
    this.transport = redisUrl
      ? overRedis(redisUrl, `${namespace}:wakeups`, receive, lost)
      : overPostgres(databaseUrl, receive, lost);
  }

  /** Returns a function that stops listening. */
  listen(topic: string, listener: () => void): () => void {
    this.listeners.on(topic, listener);
    return () => this.listeners.off(topic, listener);
  }

  announce(topic: string): void {
    this.listeners.emit(topic);
    this.transport
      .send(`${topic} ${this.self}`)
      .catch((error: unknown) => this.log.debug({ err: error }, 'a wake-up was lost'));
  }

  close(): Promise<void> {
    return this.transport.close();
  }
}

type Receive = (message: string) => void;
type Lost = (error: unknown) => void;

function overRedis(url: string, channel: string, receive: Receive, lost: Lost): Transport {
  const publisher = new Redis(url, { enableOfflineQueue: false }).on('error', lost);
  const subscriber = new Redis(url, { maxRetriesPerRequest: null }).on('error', lost);
  subscriber.on('message', (_channel, message: string) => receive(message));
  subscriber.subscribe(channel).catch(lost);
  return {
    send: (message) => publisher.publish(channel, message),
    close: () => {
      publisher.disconnect();
      subscriber.disconnect();
      return Promise.resolve();
    },
  };
}

const RECONNECT_MS = 1000;

function overPostgres(connectionString: string, receive: Receive, lost: Lost): Transport {
  let client: Client;
  /** The connection's last statement. The next one waits for it. */
  let last: Promise<unknown>;
  let reconnect: NodeJS.Timeout | undefined;
  let closed = false;

  const connect = (): void => {
    const next = (client = new Client({ connectionString, ...CONNECTION_TIMEOUTS }));
    next.on('notification', ({ payload }) => receive(payload ?? ''));
    next.on('error', lost);
    next.once('end', () => {
      if (!closed) reconnect = setTimeout(connect, RECONNECT_MS);
    });
    last = next
      .connect()
      .then(() => next.query('listen headroom'))
      .catch(lost);
  };
  connect();
  return {
    send: (message) =>
      (last = last.then(() => client.query("select pg_notify('headroom', $1)", [message])).catch(lost)),
    close: async () => {
      closed = true;
      clearTimeout(reconnect);
      await last;
      await client.end();
    },
  };
}
