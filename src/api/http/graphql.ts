import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { HeaderMap, type ApolloServer } from '@apollo/server';
import express from 'express';
import type { App } from '../../services/app';
import { Context } from '../kit/context';
import { requireActor } from './authentication';

export const MAX_BODY_BYTES = 8 << 20;

const readJson = promisify(express.json({ limit: MAX_BODY_BYTES }));

/** Hands `/graphql` straight to Apollo. Express's router would cost as much again as recording a single fill. */
export async function answerGraphql(
  app: App,
  apollo: ApolloServer<Context>,
  request: IncomingMessage & { body?: unknown },
  response: ServerResponse,
): Promise<void> {
  const actor = await requireActor(app, request);
  await readJson(request, response);
  const { method = 'GET', url = '', body } = request;
  const answer = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: {
      method,
      headers: new HeaderMap(Object.entries(request.headers).map(([name, value]) => [name, String(value)])),
      search: url.includes('?') ? url.slice(url.indexOf('?')) : '',
      body,
    },
    context: () => Promise.resolve(new Context(app, actor)),
  });
  if (answer.body.kind !== 'complete') throw new Error('The schema has no incremental delivery');
  response.statusCode = answer.status ?? 200;
  for (const [name, value] of answer.headers) response.setHeader(name, value);
  response.end(answer.body.string);
}
