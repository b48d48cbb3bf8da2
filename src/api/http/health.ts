import { Router, type RequestHandler } from 'express';
import { Pulse } from '../../runtime/pulse';
import { perApp, type App } from '../../services/app';

export const pulseOf = perApp(({ backends, closing }) => {
  const pulse = new Pulse(backends.databaseUrl);
  closing.addEventListener('abort', () => pulse.stop());
  return pulse;
});

export const liveRoute: RequestHandler = (_request, response) => void response.json({ status: 'live' });

/** Redis is no part of readiness: fills, checks and events all work without it. */
export function healthRoutes(app: App): Router {
  const pulse = pulseOf(app);
  return Router()
    .get('/live', liveRoute)
    .get('/ready', async (_request, response) => {
      const ready = await pulse.answers();
      response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'the database is not answering' });
    });
}
