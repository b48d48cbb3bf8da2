import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { ApolloServer, HeaderMap, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloServerPluginDrainHttpServer } from '@apollo/server/plugin/drainHttpServer';
import type { App } from '../../services/app';
import { Context } from '../kit/context';
import { Refusal } from '../kit/quotas';
import { sendAnswer } from './answers';
import { requireActor } from './authentication';
import { jsonReader } from './bodies';
import { joinCohort } from './cohort';
import type { Documents } from './documents';
import { presentError, reportFailure } from './errors';
import { trafficOf } from './traffic';

export interface GraphqlRoute {
  readonly answer: (request: IncomingMessage, response: ServerResponse, requestId: string) => Promise<void>;
  /** Answers the requests in flight, then closes the server. */
  readonly stop: () => Promise<void>;
}

/** Hands `/graphql` straight to Apollo. Express's router would cost as much again as recording a single fill. */
export async function startGraphql(app: App, server: Server, documents: Documents): Promise<GraphqlRoute> {
  const traffic = trafficOf(app);
  const readJson = jsonReader(app.api.quotas);
  const apollo = apolloOf(app, server, documents);
  await apollo.start();

  const answer: GraphqlRoute['answer'] = async (request, response, requestId) => {
    await joinCohort();
    const actor = await requireActor(app, request);
    const release = traffic.hold(actor, 'operationsPerKey');
    try {
      const body = await readJson(request, response);
      const { method = 'GET', url = '' } = request;
      const search = url.includes('?') ? url.slice(url.indexOf('?')) : '';
      admit(documents, method === 'GET' ? parametersIn(search) : body);
      const headers = new HeaderMap();
      for (const name in request.headers) headers.set(name, String(request.headers[name]));
      const result = await apollo.executeHTTPGraphQLRequest({
        httpGraphQLRequest: { method, headers, search, body },
        context: () => Promise.resolve(new Context(app, actor, requestId)),
      });
      if (result.body.kind !== 'complete') throw new Error('The schema has no incremental delivery');
      response.statusCode = result.status ?? 200;
      for (const [name, value] of result.headers) response.setHeader(name, value);
      sendAnswer(response, result.body.string);
    } finally {
      release();
    }
  };
  return { answer, stop: () => apollo.stop() };
}

function apolloOf(app: App, httpServer: Server, { schema }: Documents): ApolloServer<Context> {
  const reporter = Promise.resolve<GraphQLRequestListener<Context>>({
    didEncounterErrors({ errors, contextValue: { requestId, actor } }) {
      for (const error of errors) reportFailure(app, error, { requestId, actor: actor.name });
      return Promise.resolve();
    },
  });
  return new ApolloServer<Context>({
    schema,
    logger: app.log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // No cookie carries a key, so a forged request from another site has none.
    csrfPrevention: false,
    persistedQueries: false,
    formatError: presentError,
    plugins: [
      { requestDidStart: () => reporter },
      ApolloServerPluginDrainHttpServer({ httpServer }),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}

/** A malformed request is left to Apollo, which refuses it in the form that the caller accepts. */
function admit(documents: Documents, parameters: unknown): void {
  const { query, operationName, variables } = (parameters ?? {}) as Record<string, unknown>;
  try {
    if (typeof query === 'string') documents.admit({ query, operationName, variables });
  } catch (error) {
    if (error instanceof Refusal) throw error;
  }
}

function parametersIn(search: string): object {
  const parameters = Object.fromEntries(new URLSearchParams(search));
  try {
    return { ...parameters, variables: JSON.parse(parameters.variables ?? '{}') as unknown };
  } catch {
    return parameters;
  }
}
