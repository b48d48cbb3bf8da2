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
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import type { App } from '../../services/app';
import { Context } from '../kit/context';
import { apiSchema } from '../schema';
import { actorOf, requireKey } from './authentication';
import { presentError } from './errors';
import { answerFailure } from './failures';
import { importRoute } from './imports';
import { serveSockets } from './sockets';

const MAX_BODY_BYTES = 8 << 20;

export interface ApiServer {
  readonly url: string;
  /** Answers the requests in flight, then closes. */
  stop(): Promise<void>;
}

export async function startApi(app: App, { host, port }: { host: string; port: number }): Promise<ApiServer> {
  const schema = apiSchema();
  const routes = express().disable('x-powered-by').disable('etag');
  const server = createServer(routes);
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

  const context = ({ res }: { res: express.Response }): Promise<Context> =>
    Promise.resolve(new Context(app, actorOf(res)));
  routes.all(
    '/graphql',
    requireKey(app),
    express.json({ limit: MAX_BODY_BYTES }),
    (request, _response, next) => {
      request.body ??= {};
      next();
    },
    expressMiddleware(apollo, { context }),
  );
  routes.post('/imports/:kind', requireKey(app), importRoute(app));
  routes.get('/health/live', (_request, response) => void response.json({ status: 'live' }));
  routes.get('/health/ready', async (_request, response) => {
    const ready = await app.book.latest().then(Boolean, () => false);
    response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'the database is not answering' });
  });
  routes.use(answerFailure(app.log));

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
