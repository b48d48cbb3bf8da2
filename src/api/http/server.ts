import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { InputError, quoted } from '../../domain/errors';
import type { App } from '../../services/app';
import { apiSchema } from '../schema';
import { Documents } from './documents';
import { answerFailure, REQUEST_ID } from './failures';
import { startGraphql } from './graphql';
import { healthRoutes } from './health';
import { importRoute } from './imports';
import { metricsRoute } from './metrics';
import { pageRoutes } from './pages';
import { QUEUE_BOARD_PATH, QueueBoard } from './queue-board';
import { reportRoute } from './reports';
import { serveSockets } from './sockets';
import { trafficOf } from './traffic';

const PREFLIGHT_SECONDS = 600;
/** Longer than the usual minute of a proxy, so that the caller is first to close and sends nothing into a closing socket. */
const IDLE_MS = 75_000;
const SENDING_MS = 300_000;

export interface ApiServer {
  readonly url: string;
  /** Answers the requests in flight, then closes. */
  stop(): Promise<void>;
}

export async function startApi(app: App, { host, port }: { host: string; port: number }): Promise<ApiServer> {
  const { quotas, corsOrigins } = app.api;
  const server = createServer({ keepAliveTimeout: IDLE_MS, requestTimeout: SENDING_MS });
  const documents = new Documents(apiSchema(), quotas);
  const graphql = await startGraphql(app, server, documents);
  const board = new QueueBoard(app);
  const routes = routesOf(app, board);
  const traffic = trafficOf(app);
  const allowOrigin = cors({
    origin: [...corsOrigins],
    methods: ['GET', 'POST'],
    exposedHeaders: [REQUEST_ID, 'retry-after', 'content-disposition'],
    maxAge: PREFLIGHT_SECONDS,
  });

  server.on('request', (request, response) => {
    const requestId = traffic.identify(request.headers[REQUEST_ID]);
    response.setHeader(REQUEST_ID, requestId);
    if (app.log.isLevelEnabled('debug')) logAnswer(app, request, response, requestId);
    const route = (): void => {
      if (!/^\/graphql\/?(\?|$)/.test(request.url ?? '')) return void routes(request, response);
      graphql.answer(request, response, requestId).catch((error: unknown) => answerFailure(app, response, error));
    };
    if (request.headers.origin && corsOrigins.length > 0) allowOrigin(request, response, route);
    else route();
  });

  await once(server.listen(port, host), 'listening');
  const stopSockets = serveSockets(app, server, documents);
  const address = server.address() as AddressInfo;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${address.port}`,
    async stop() {
      await stopSockets();
      await graphql.stop();
      await board.close();
    },
  };
}

function routesOf(app: App, board: QueueBoard): Express {
  const routes = express().disable('x-powered-by').disable('etag');
  routes.use((_request, response, next) => {
    response.setHeader('x-content-type-options', 'nosniff');
    next();
  });
  routes.post('/imports/:kind', importRoute(app));
  routes.get('/reports/:id', reportRoute(app));
  routes.get('/metrics', metricsRoute(app));
  routes.use('/health', healthRoutes(app));
  routes.use(QUEUE_BOARD_PATH, board.route);
  routes.use(pageRoutes());
  routes.use(({ method, path }) => {
    throw new InputError(`Nothing answers ${method} ${quoted(path)}. The API is at /graphql.`, 'NOT_FOUND');
  });
  routes.use(((error, _request, response, _next) => answerFailure(app, response, error)) satisfies ErrorRequestHandler);
  return routes;
}

/** The query string is left out, since it may hold an operation's variables. */
function logAnswer({ log }: App, { method, url }: IncomingMessage, response: ServerResponse, requestId: string): void {
  const start = performance.now();
  response.once('close', () => {
    const ms = Math.round(performance.now() - start);
    log.debug({ requestId, method, path: url?.split('?')[0], status: response.statusCode, ms }, 'a request ended');
  });
}
