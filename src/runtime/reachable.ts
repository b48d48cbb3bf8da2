import { Redis } from 'ioredis';
import { Client } from 'pg';
import { reasonOf, SetupError } from './setup-error';

const CONNECT_MS = 10_000;

export async function requireDatabase(connectionString: string): Promise<void> {
  const client = new Client({ connectionString, connectionTimeoutMillis: CONNECT_MS }).on('error', () => undefined);
  const place = `database ${client.database} at ${client.host}:${client.port}`;
  let encoding: string | undefined;
  try {
    await client.connect();
    encoding = (await client.query<{ server_encoding: string }>('show server_encoding')).rows[0]?.server_encoding;
  } catch (error) {
    throw new SetupError(
      `Cannot open ${place}: ${reasonOf(error)}. Mend DATABASE_URL, or unset it to use the embedded PostgreSQL.`,
    );
  } finally {
    await client.end();
  }
  if (encoding !== 'UTF8')
    throw new SetupError(`The ${place} is encoded in ${encoding}. Point DATABASE_URL at one in UTF8.`);
}

export async function requireRedis(url: string): Promise<void> {
  const timeouts = { connectTimeout: CONNECT_MS, commandTimeout: CONNECT_MS };
  const redis = new Redis(url, { ...timeouts, lazyConnect: true, retryStrategy: () => null });
  // The rejection says only that the connection closed. The event says why.
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    throw new SetupError(
      `Cannot reach Redis at ${redis.options.host}:${redis.options.port}: ${reasonOf(cause ?? error)}. ` +
        'Mend REDIS_URL, or unset it to keep the queues on PostgreSQL.',
    );
  } finally {
    redis.disconnect();
  }
}
