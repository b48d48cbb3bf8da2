import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';

/**
 * Sends the whole answer at once, but ends it only when the rest of the request has been thrown away. A connection
 * that closes over unread bytes is reset, and its sender then loses the answer (RFC 9112, section 9.6).
 */
export function sendAnswer(response: ServerResponse, text: string): void {
  if (response.req.complete) return void response.end(text);
  response.setHeader('content-length', Buffer.byteLength(text)).write(text);
  finished(response.req.resume(), () => response.end());
}

export function sendJson(response: ServerResponse, status: number, value: object): void {
  response.statusCode = status;
  sendAnswer(response.setHeader('content-type', 'application/json; charset=utf-8'), JSON.stringify(value));
}
