import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';
import { sendJson } from './answers';
import { liveRoute } from './health';
import type { ApiServer } from './server';

/** Takes the place of an API that may serve no more. It is live, never ready, and tells every caller why. */
export async function startStandIn(url: string, reason: string): Promise<ApiServer> {
  const routes = express()
    .disable('x-powered-by')
    .get('/health/live', liveRoute)
    .get('/health/ready', (_request, response) => void response.status(503).json({ status: reason }))
    .use((_request, response) => {
      sendJson(response, 503, { errors: [{ message: reason, extensions: { code: 'UNAVAILABLE' } }] });
    });
  const { hostname, port } = new URL(url);
  const server = createServer(routes).listen(Number(port || 80), hostname.replace(/^\[|\]$/g, ''));
  await once(server, 'listening');
  return {
    url,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
