import { promisify } from 'node:util';
import express, { type RequestHandler } from 'express';
import type { App } from '../../services/app';
import { admitImport, submitImport } from '../../services/imports/imports';
import { overQuota } from '../kit/quotas';
import { requireActor } from './authentication';
import { isCallersFault } from './failures';

/** `POST /imports/:kind`. The body is the file as it is, whatever its content type claims. */
export function importRoute(app: App): RequestHandler<{ kind: string }> {
  const { quotas } = app.api;
  const readBody = promisify(express.raw({ type: () => true, limit: quotas.uploadBytes }));
  return async (request, response) => {
    const actor = await requireActor(app, request);
    // A "+" that was left bare in a query arrives as a space.
    const { asAt, ...rest } = request.query;
    const options = {
      ...rest,
      asAt: typeof asAt === 'string' ? asAt.replace(/(T[\d:.]+) (\d\d:?\d\d)$/, '$1+$2') : asAt,
    };
    const parameters = await admitImport(app, actor, request.params.kind, options);
    // Express would take in the whole of a body that is too large before it said so.
    if (Number(request.headers['content-length']) > quotas.uploadBytes) {
      response.setHeader('connection', 'close');
      throw overQuota('uploadBytes', quotas);
    }
    await readBody(request, response).catch((error: unknown) => {
      throw isCallersFault(error) && error.status === 413 ? overQuota('uploadBytes', quotas) : error;
    });
    const bytes = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
    response.status(202).json({ jobId: await submitImport(app, actor, parameters, bytes) });
  };
}
