import type { RequestHandler, Response } from 'express';
import type { Actor } from '../../domain/access';
import type { App } from '../../services/app';
import { authenticateKey } from '../../services/keys';

/** `authorization` is the header's value, or on a WebSocket that of `connectionParams.authorization`. */
export async function authenticate(app: App, authorization: unknown): Promise<Actor | null> {
  const secret = typeof authorization === 'string' ? /^Bearer +(.+)$/i.exec(authorization)?.[1] : undefined;
  return secret === undefined ? null : authenticateKey(app, secret);
}

/** Comes before the body is read, so that a stranger can make the service hold nothing. */
export function requireKey(app: App): RequestHandler {
  return async (request, response, next) => {
    const actor = await authenticate(app, request.headers.authorization);
    if (actor) {
      response.locals.actor = actor;
      return next();
    }
    const message = 'Send a valid key as "Authorization: Bearer KEY".';
    response
      .status(401)
      .set('WWW-Authenticate', 'Bearer')
      .json({ errors: [{ message, extensions: { code: 'UNAUTHENTICATED' } }] });
  };
}

export function actorOf(response: Response): Actor {
  return response.locals.actor as Actor;
}
