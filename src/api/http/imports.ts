import { promisify } from 'node:util';
import express, { type RequestHandler } from 'express';
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from '../../files/limits';
import type { App } from '../../services/app';
import { admitImport, submitImport } from '../../services/imports/imports';
import { requireActor } from './authentication';

const readBody = promisify(express.raw({ type: () => true, limit: MAX_FILE_BYTES }));

/** `POST /imports/:kind`. The body is the file as it is, whatever its content type claims. */
export function importRoute(app: App): RequestHandler<{ kind: string }> {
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
    if (Number(request.headers['content-length']) > MAX_FILE_BYTES) {
      response.setHeader('connection', 'close');
      throw Object.assign(new Error(FILE_TOO_LARGE), { status: 413 });
    }
    await readBody(request, response);
    const bytes = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
    response.status(202).json({ jobId: await submitImport(app, actor, parameters, bytes) });
  };
}
