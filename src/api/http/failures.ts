import type { ServerResponse } from 'node:http';
import type { ErrorCode } from '../../domain/errors';
import type { Log } from '../../runtime/log';
import { Unauthenticated } from './authentication';
import { asInputError, INTERNAL_MESSAGE } from './errors';

const STATUSES: Record<ErrorCode, number> = { INVALID: 400, FORBIDDEN: 403, NOT_FOUND: 404, CONFLICT: 409 };

/** Express and its body parsers mark the errors that are the caller's. */
function isCallersFault(error: unknown): error is Error & { status: number } {
  return error instanceof Error && 'status' in error && typeof error.status === 'number' && error.status < 500;
}

/** Answers a failed route in the form of a GraphQL error, so that callers need one way to read both. */
export function answerFailure(response: ServerResponse, error: unknown, log: Log): void {
  const answer = (status: number, message: string, code: string): void => {
    if (response.headersSent) return void response.destroy();
    response.writeHead(status, {
      'content-type': 'application/json; charset=utf-8',
      ...(status === 401 && { 'www-authenticate': 'Bearer' }),
    });
    response.end(JSON.stringify({ errors: [{ message, extensions: { code } }] }));
  };
  const refusal = asInputError(error);
  if (refusal) return answer(STATUSES[refusal.code], refusal.message, refusal.code);
  if (error instanceof Unauthenticated) return answer(401, error.message, 'UNAUTHENTICATED');
  if (isCallersFault(error)) return answer(error.status, `The request could not be read: ${error.message}`, 'INVALID');
  log.error({ err: error }, 'a request failed');
  answer(500, INTERNAL_MESSAGE, 'INTERNAL_SERVER_ERROR');
}
