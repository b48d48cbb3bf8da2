import type { IncomingMessage } from 'node:http';
import type { Actor } from '../../domain/access';
import { perApp, type App } from '../../services/app';
import { authenticateKey } from '../../services/keys';
import { looksLikeToken, TokenRefused, TokenVerifier, type TokenActor } from '../../services/tokens';
import { Refusal } from '../kit/quotas';
import { databaseUnavailable } from './errors';
import { pulseOf } from './health';
import { trafficOf } from './traffic';

export class Unauthenticated extends Refusal {
  constructor(message = 'Send a valid key as "Authorization: Bearer KEY".') {
    super('UNAUTHENTICATED', message);
  }
}

const verifierOf = perApp(({ api }) => (api.oidc ? new TokenVerifier(api.oidc) : null));

/** `authorization` is the header's value, or on a WebSocket that of `connectionParams.authorization`. */
export async function authenticate(app: App, authorization: unknown): Promise<Actor | TokenActor> {
  const secret = typeof authorization === 'string' ? /^Bearer +(.+)$/i.exec(authorization)?.[1] : undefined;
  if (secret === undefined) throw new Unauthenticated();
  if (pulseOf(app).isSilent) throw databaseUnavailable();
  const verifier = verifierOf(app);
  if (verifier && looksLikeToken(secret)) {
    return verifier.verify(secret).catch((error: unknown) => {
      throw error instanceof TokenRefused ? new Unauthenticated(error.message) : error;
    });
  }
  const actor = await authenticateKey(app, secret);
  if (!actor) throw new Unauthenticated();
  return actor;
}

/** Authenticates one request, and counts it against its key's rate. */
export async function admitActor(app: App, authorization: unknown): Promise<Actor | TokenActor> {
  const actor = await authenticate(app, authorization);
  trafficOf(app).spendRequest(actor);
  return actor;
}

/** Call it before the body is read, so that a stranger can make the service hold nothing. */
export function requireActor(app: App, request: IncomingMessage): Promise<Actor> {
  return admitActor(app, request.headers.authorization);
}
