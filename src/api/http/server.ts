import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloServerPluginDrainHttpServer } from '@apollo/server/plugin/drainHttpServer';
import express, { type ErrorRequestHandler } from 'express';
import type { App } from '../../services/app';
import type { Context } from '../kit/context';
import { apiSchema } from '../schema';
import { presentError } from './errors';
import { answerFailure } from './failures';
import { answerGraphql, MAX_BODY_BYTES } from './graphql';
import { importRoute } from './imports';
import { serveSockets } from './sockets';

export interface ApiServer {
  readonly url: string;
  /** Answers the requests in flight, then closes. */
  stop(): Promise<void>;
}

export async function startApi(app: App, { host, port }: { host: string; port: number }): Promise<ApiServer> {
  const schema = apiSchema();
  const routes = express().disable('x-powered-by').disable('etag');
  const server = createServer((request, response) => {
    if (!/^\/graphql\/?(\?|$)/.test(request.url ?? '')) return void routes(request, response);
    answerGraphql(app, apollo, request, response).catch((error: unknown) => answerFailure(response, error, app.log));
  });
  const apollo = new ApolloServer<Context>({
    schema,
    logger: app.log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // No cookie carries a key, so a forged request from another site has none.
    csrfPrevention: false,
    persistedQueries: false,
    formatError: (formatted, error) => presentError(formatted, error, app.log),
    plugins: [
      ApolloServerPluginDrainHttpServer({ httpServer: server }),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();

  routes.post('/imports/:kind', importRoute(app));
  routes.get('/health/live', (_request, response) => void response.json({ status: 'live' }));
  routes.get('/health/ready', async (_request, response) => {
    const ready = await app.book.latest().then(Boolean, () => false);
    response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'the database is not answering' });
  });
  routes.use(((error, _request, response, _next) =>
    answerFailure(response, error, app.log)) satisfies ErrorRequestHandler);

  await once(server.listen(port, host), 'listening');
  const stopSockets = serveSockets(app, server, schema, MAX_BODY_BYTES);
  const address = server.address() as AddressInfo;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${address.port}`,
    async stop() {
      await stopSockets();
      await apollo.stop();
    },
  };
}
