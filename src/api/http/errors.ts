import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { InputError } from '../../domain/errors';
import { perApp, type App } from '../../services/app';
import { IssuerUnavailable } from '../../services/tokens';
import { isOutage } from '../../store/outages';
import { Refusal } from '../kit/quotas';
import { trafficOf } from './traffic';

const INTERNAL_MESSAGE = 'The service failed. Its log has the cause. Fills and imports are safe to send again.';

/** PostgreSQL's codes for text that it cannot hold. No stored value has such text, so it came from the caller. */
const UNSTORABLE_TEXT = new Set(['22021', '22P05']);
/** MikroORM writes values into the statement, where a NUL breaks the protocol instead. */
const PROTOCOL_VIOLATION = '08P01';

function asInputError(error: unknown): InputError | null {
  if (error instanceof InputError) return error;
  if (!(error instanceof Error && 'code' in error)) return null;
  const code = String(error.code);
  return UNSTORABLE_TEXT.has(code) || (code === PROTOCOL_VIOLATION && error.message.includes('\0'))
    ? new InputError('A value holds a NUL or another character that is not text.')
    : null;
}

export const databaseUnavailable = (): Refusal =>
  new Refusal('UNAVAILABLE', 'The database is not answering. Fills and imports are safe to send again.');

/** All that a caller is told of a failure: their own mistakes, and nothing of ours. */
export function explain(error: unknown): { message: string; extensions: { code: string } } {
  const cause = causeOf(error);
  const refusal = asInputError(cause);
  const told = (code: string, message: string, details?: object): ReturnType<typeof explain> => ({
    message,
    extensions: { ...details, code },
  });
  if (refusal) return told(refusal.code, refusal.message, { path: refusal.path.map(String) });
  if (cause instanceof Refusal) return told(cause.code, cause.message, cause.extensions);
  if (cause instanceof GraphQLError) return told('INVALID', cause.message);
  if (cause instanceof IssuerUnavailable) return told('UNAVAILABLE', "The token's issuer is not answering. Try again.");
  return isOutage(cause) ? explain(databaseUnavailable()) : told('INTERNAL_SERVER_ERROR', INTERNAL_MESSAGE);
}

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

/** An error of an operation as it is sent, over HTTP and WebSocket alike. */
export function presentError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const { locations, path } = formatted;
  return causeOf(error) instanceof GraphQLError ? formatted : { ...explain(error), locations, path };
}

/** An outage or a flood fails requests by the thousand, and one line a second says as much. */
const NOTABLE = new Set(['UNAVAILABLE', 'RATE_LIMITED', 'UNAUTHENTICATED', 'TOO_LARGE', 'TOO_COMPLEX']);
const QUIET_MS = 1000;
const notedAtOf = perApp(() => new Map<string, number>());

/** Counts a failure, and logs it under its request's id. */
export function reportFailure(app: App, error: unknown, request: { requestId?: string; actor?: string }): void {
  const { code } = explain(error).extensions;
  const entry = { ...request, code, err: causeOf(error), path: error instanceof GraphQLError ? error.path : undefined };
  trafficOf(app).countFailure(code);
  if (code === 'INTERNAL_SERVER_ERROR') return app.log.error(entry, 'a request failed');
  const notedAt = notedAtOf(app);
  // The message of a caller's mistake may quote whatever they sent.
  if (!NOTABLE.has(code) || Date.now() - (notedAt.get(code) ?? 0) < QUIET_MS)
    return app.log.debug({ ...entry, err: undefined }, 'a request was refused');
  notedAt.set(code, Date.now());
  app.log.warn(entry, 'a request was refused');
}
