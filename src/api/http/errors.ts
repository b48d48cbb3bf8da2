import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { InputError } from '../../domain/errors';
import type { Log } from '../../runtime/log';

export const INTERNAL_MESSAGE = 'The service failed. Its log has the cause. Fills and imports are safe to send again.';

/** PostgreSQL's codes for text that it cannot hold. No stored value has such text, so it came from the caller. */
const UNSTORABLE_TEXT = new Set(['22021', '22P05']);
/** MikroORM writes values into the statement, where a NUL breaks the protocol instead. */
const PROTOCOL_VIOLATION = '08P01';

export function asInputError(error: unknown): InputError | null {
  if (error instanceof InputError) return error;
  if (!(error instanceof Error && 'code' in error)) return null;
  const code = String(error.code);
  return UNSTORABLE_TEXT.has(code) || (code === PROTOCOL_VIOLATION && error.message.includes('\0'))
    ? new InputError('A value holds a NUL or another character that is not text.')
    : null;
}

/** Shows a caller their own mistakes, and nothing of ours. HTTP and WebSocket both use it. */
export function presentError(formatted: GraphQLFormattedError, error: unknown, log: Log): GraphQLFormattedError {
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  if (cause instanceof GraphQLError) return formatted;

  const { locations, path } = formatted;
  const refusal = asInputError(cause);
  if (refusal)
    return {
      message: refusal.message,
      locations,
      path,
      extensions: { code: refusal.code, path: refusal.path.map(String) },
    };
  log.error({ err: cause, path }, 'an operation failed');
  return { message: INTERNAL_MESSAGE, locations, path, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}
