import type { Server } from 'node:http';
import { GraphQLError, locatedError, parse, validate, type GraphQLSchema } from 'graphql';
import { CloseCode } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer, type WebSocket } from 'ws';
import type { App } from '../../services/app';
import { KEYS_TOPIC } from '../../services/keys';
import { Context } from '../kit/context';
import { authenticate } from './authentication';
import { presentError } from './errors';

/** A revocation is announced at once. This bounds the delay if the announcement is lost. */
const RECHECK_MS = 5000;

/** graphql-ws bypasses Apollo, so authentication and error masking are repeated here. Returns how to stop it. */
export function serveSockets(app: App, server: Server, schema: GraphQLSchema, maxPayload: number): () => Promise<void> {
  const credentials = new Map<WebSocket, unknown>();
  const present = (errors: readonly GraphQLError[]): ReturnType<typeof presentError>[] =>
    errors.map((error) => presentError(error.toJSON(), error, app.log));
  const expel = (socket: WebSocket): void => socket.close(CloseCode.Forbidden, 'The key is no longer valid');

  const sockets = useServer(
    {
      async onConnect({ connectionParams, extra: { socket } }) {
        const authorization = connectionParams?.authorization ?? connectionParams?.Authorization;
        if (!(await authenticate(app, authorization)) || socket.readyState !== socket.OPEN) return false;
        credentials.set(socket, authorization);
        socket.once('close', () => credentials.delete(socket));
        return true;
      },
      async onSubscribe({ extra: { socket } }, _id, { query, variables, operationName }) {
        try {
          const actor = await authenticate(app, credentials.get(socket));
          if (!actor) {
            expel(socket);
            return [new GraphQLError('The key is no longer valid.', { extensions: { code: 'UNAUTHENTICATED' } })];
          }
          const document = parse(query);
          const errors = validate(schema, document);
          const contextValue = new Context(app, actor);
          return errors.length > 0
            ? errors
            : { schema, document, operationName, variableValues: variables, contextValue };
        } catch (error) {
          return [locatedError(error, undefined)];
        }
      },
      onError: (_context, _id, _payload, errors) => present(errors),
      onNext: (_context, _id, _payload, _args, { errors, ...result }) => ({
        ...result,
        ...(errors && { errors: present(errors) }),
      }),
    },
    new WebSocketServer({ server, path: '/graphql', maxPayload }),
  );

  const recheck = (): void => {
    for (const [socket, authorization] of credentials) {
      // While the database is down the socket stays: it can be sent nothing meanwhile.
      authenticate(app, authorization).then(
        (actor) => actor ?? expel(socket),
        () => undefined,
      );
    }
  };
  const stopListening = app.wakeups.listen(KEYS_TOPIC, () => setImmediate(recheck));
  const timer = setInterval(recheck, RECHECK_MS);
  return async () => {
    clearInterval(timer);
    stopListening();
    await sockets.dispose();
  };
}
