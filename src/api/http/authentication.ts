import type { IncomingMessage } from 'node:http';
import type { Actor } from '../../domain/access';
import type { App } from '../../services/app';
import { authenticateKey } from '../../services/keys';

/** `authorization` is the header's value, or on a WebSocket that of `connectionParams.authorization`. */
export async function authenticate(app: App, authorization: unknown): Promise<Actor | null> {
  const secret = typeof authorization === 'string' ? /^Bearer +(.+)$/i.exec(authorization)?.[1] : undefined;
  return secret === undefined ? null : authenticateKey(app, secret);
}

export class Unauthenticated extends Error {}

/** Call it before the body is read, so that a stranger can make the service hold nothing. */
export async function requireActor(app: App, request: IncomingMessage): Promise<Actor> {
  const actor = await authenticate(app, request.headers.authorization);
  if (!actor) throw new Unauthenticated('Send a valid key as "Authorization: Bearer KEY".');
  return actor;
}
