import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import express from 'express';
import type { Quotas } from '../../runtime/quotas';
import { overQuota } from '../kit/quotas';
import { isCallersFault } from './failures';

type Request = IncomingMessage & { body?: unknown };
type Reader<T> = (request: Request, response: ServerResponse) => Promise<T>;

/** Gives a request's JSON, or undefined if it has none. */
export function jsonReader(quotas: Quotas): Reader<unknown> {
  const read = bounded(promisify(express.json({ limit: quotas.bodyBytes })), 'bodyBytes', quotas);
  return async (request, response) => takeArrived(request, quotas.bodyBytes) ?? (await read(request, response));
}

/** Gives the body as it is, whatever its content type claims. */
export function fileReader(quotas: Quotas): Reader<Buffer> {
  const read = bounded(promisify(express.raw({ type: () => true, limit: quotas.uploadBytes })), 'uploadBytes', quotas);
  return async (request, response) => {
    const body = await read(request, response);
    return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  };
}

/** Express's parsers take in the whole of a body that is too large before they say so. This refuses at once. */
function bounded(parse: Reader<void>, quota: 'bodyBytes' | 'uploadBytes', quotas: Quotas): Reader<unknown> {
  return (request, response) =>
    new Promise((resolve, reject) => {
      const refuse = (): void => reject(overQuota(quota, quotas));
      if (Number(request.headers['content-length']) > quotas[quota]) return refuse();
      parse(request, response).then(
        () => resolve(request.body),
        (error: Error) => (isCallersFault(error) && error.status === 413 ? refuse() : reject(error)),
      );
      let bytes = 0;
      request.on('data', ({ length }: Buffer) => {
        if (bytes <= quotas[quota] && (bytes += length) > quotas[quota]) refuse();
      });
    });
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
