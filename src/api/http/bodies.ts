import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import express from 'express';

type Request = IncomingMessage & { body?: unknown };

/** Gives a request's JSON, or undefined if it has none. It refuses as Express does. */
export function jsonReader(limit: number): (request: Request, response: ServerResponse) => Promise<unknown> {
  const parse = promisify(express.json({ limit }));
  return async (request, response) => {
    const body = takeArrived(request, limit);
    if (body) return body;
    await parse(request, response);
    return request.body;
  };
}

/** A small, plain body comes with its headers, and needs no stream. Any other is left unread. */
function takeArrived(request: Request, limit: number): object | null {
  const { headers, readableLength: length } = request;
  const isPlain = headers['content-type'] === 'application/json' && !headers['content-encoding'];
  if (!isPlain || length === 0 || length > limit || length !== Number(headers['content-length'])) return null;
  const bytes = request.read() as Buffer;
  const body = objectIn(bytes.toString());
  if (!body) request.unshift(bytes);
  return body;
}

function objectIn(text: string): object | null {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' ? value : null;
  } catch {
    return null;
  }
}
