import type { ServerResponse } from 'node:http';
import { InputError, type ErrorCode } from '../../domain/errors';
import type { App } from '../../services/app';
import { Refusal, type RefusalCode } from '../kit/quotas';
import { sendJson } from './answers';
import { explain, reportFailure } from './errors';

export const REQUEST_ID = 'x-request-id';

const STATUSES: Record<string, number> = {
  INVALID: 400,
  TOO_COMPLEX: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  TOO_LARGE: 413,
  RATE_LIMITED: 429,
  UNAVAILABLE: 503,
} satisfies Record<ErrorCode | RefusalCode, number>;

/** Express and its body parsers mark the errors that are the caller's. */
export function isCallersFault(error: unknown): error is Error & { status: number; limit?: number } {
  const status = (error as { status?: unknown } | null)?.status;
  return typeof status === 'number' && status < 500;
}

function unreadable({ message, limit }: Error & { limit?: number }): Error {
  return limit === undefined
    ? new InputError(`The request could not be read: ${message}`)
    : new Refusal('TOO_LARGE', `The request is over ${limit} bytes. Split it.`);
}

/** Answers a failed route in the form of a GraphQL error, so that callers need one way to read both. */
export function answerFailure(app: App, response: ServerResponse, failure: unknown): void {
  const error = isCallersFault(failure) ? unreadable(failure) : failure;
  reportFailure(app, error, { requestId: String(response.getHeader(REQUEST_ID)) });
  if (response.headersSent) return void response.destroy();
  const told = explain(error);
  const status = isCallersFault(failure) ? failure.status : (STATUSES[told.extensions.code] ?? 500);
  if (status === 401 && !response.hasHeader('www-authenticate')) response.setHeader('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) response.setHeader('retry-after', '1');
  sendJson(response, status, { errors: [told] });
}
