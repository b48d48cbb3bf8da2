import type { RequestHandler } from 'express';
import type { App } from '../../services/app';
import { downloadReports } from '../../services/reporting/download';
import { requireActor } from './authentication';

/** `GET /reports/:id`. The id is a report's, or a trading day for all of that day's. */
export function reportRoute(app: App): RequestHandler<{ id: string }> {
  return async (request, response) => {
    const actor = await requireActor(app, request);
    const { name, bytes } = await downloadReports(app, actor, request.params.id, request.query);
    response.attachment(name).set('cache-control', 'no-store').send(bytes);
  };
}
