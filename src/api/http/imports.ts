import type { RequestHandler } from 'express';
import type { App } from '../../services/app';
import { admitImport, submitImport } from '../../services/imports/imports';
import { requireActor } from './authentication';
import { fileReader } from './bodies';

/** `POST /imports/:kind`, whose body is the file. */
export function importRoute(app: App): RequestHandler<{ kind: string }> {
  const readFile = fileReader(app.api.quotas);
  return async (request, response) => {
    const actor = await requireActor(app, request);
    // A "+" that was left bare in a query arrives as a space.
    const { asAt, ...rest } = request.query;
    const options = {
      ...rest,
      asAt: typeof asAt === 'string' ? asAt.replace(/(T[\d:.]+) (\d\d:?\d\d)$/, '$1+$2') : asAt,
    };
    const parameters = await admitImport(app, actor, request.params.kind, options);
    const bytes = await readFile(request, response);
    response.status(202).json({ jobId: await submitImport(app, actor, parameters, bytes) });
  };
}
