import type { IncomingMessage, Server } from 'node:http';
import { GraphQLError, locatedError, type GraphQLFormattedError } from 'graphql';
import { CloseCode } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer, type WebSocket } from 'ws';
import type { App } from '../../services/app';
import { KEYS_TOPIC } from '../../services/keys';
import { Context } from '../kit/context';
import { overQuota } from '../kit/quotas';
import { admitActor, authenticate, Unauthenticated } from './authentication';
import type { Documents } from './documents';
import { explain, presentError, reportFailure } from './errors';
import { trafficOf } from './traffic';

/** A revocation is announced at once. This bounds the delay if the announcement is lost. */
const RECHECK_MS = 5000;
/** What a socket may send, and how long it may stay, before it has shown a key. */
const STRANGER_BYTES = 64 << 10;
const STRANGER_MS = 10_000;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const TRY_AGAIN_LATER = 1013;
const MESSAGE_TOO_BIG = 1009;

/** A socket that has shown its key or token. */
interface Session {
  readonly id: string;
  readonly actor: string;
  readonly authorization: unknown;
  /** How to let go of each open operation, by the message that started it. */
  readonly operations: Map<unknown, () => void>;
}

/** graphql-ws bypasses Apollo, so authentication, quotas and masking are applied here too. Returns how to stop it. */
export function serveSockets(app: App, server: Server, documents: Documents): () => Promise<void> {
  const { quotas } = app.api;
  const traffic = trafficOf(app);
  const sessions = new Map<WebSocket, Session>();

  const expel = (socket: WebSocket): void => socket.close(CloseCode.Forbidden, 'The key or token is no longer valid');
  const turnAway = (socket: WebSocket, error: unknown): void => {
    reportFailure(app, error, {});
    if (error instanceof Unauthenticated) socket.close(CloseCode.Forbidden, 'Forbidden');
    else socket.close(TRY_AGAIN_LATER, explain(error).message);
  };
  const present = (socket: WebSocket, errors: readonly GraphQLError[]): GraphQLFormattedError[] => {
    const { id: requestId, actor } = sessions.get(socket) ?? {};
    for (const error of errors) reportFailure(app, error, { requestId, actor });
    return errors.map((error) => presentError(error.toJSON(), error));
  };
  const release = (socket: WebSocket, payload: unknown): void => {
    const operations = sessions.get(socket)?.operations;
    operations?.get(payload)?.();
    operations?.delete(payload);
  };

  const openSession = async (socket: WebSocket, request: IncomingMessage, authorization: unknown): Promise<void> => {
    const actor = await admitActor(app, authorization);
    if (socket.readyState !== socket.OPEN) return;
    const letGo = traffic.hold(actor, 'socketsPerKey');
    const id = traffic.identify(request.headers['x-request-id']);
    const session: Session = { id, actor: actor.name, authorization, operations: new Map() };
    const lapse =
      'expiresAt' in actor
        ? setTimeout(expel, Math.min(actor.expiresAt - Date.now(), MAX_TIMEOUT_MS), socket)
        : undefined;
    sessions.set(socket, session);
    socket.once('close', () => {
      clearTimeout(lapse);
      for (const letGoOfOperation of session.operations.values()) letGoOfOperation();
      letGo();
      sessions.delete(socket);
    });
  };

  const listener = new WebSocketServer({ server, path: '/graphql', maxPayload: quotas.bodyBytes });
  const protocol = useServer(
    {
      connectionInitWaitTimeout: STRANGER_MS,
      async onConnect({ connectionParams, extra: { socket, request } }) {
        const authorization = connectionParams?.authorization ?? connectionParams?.Authorization;
        await openSession(socket, request, authorization).catch((error: unknown) => turnAway(socket, error));
        return sessions.has(socket);
      },
      async onSubscribe({ subscriptions, extra: { socket } }, id, payload) {
        try {
          traffic.identify();
          const session = sessions.get(socket);
          const actor = await admitActor(app, session?.authorization);
          const document = documents.admit(payload);
          const errors = documents.errorsIn(document);
          if (errors.length > 0) return errors;
          if (!sessions.has(socket) || !(id in subscriptions))
            return [new GraphQLError('The operation was withdrawn.')];
          session?.operations.set(payload, traffic.hold(actor, 'operationsPerKey'));
          const { operationName, variables: variableValues } = payload;
          const contextValue = new Context(app, actor, session?.id);
          return { schema: documents.schema, document, operationName, variableValues, contextValue };
        } catch (error) {
          if (error instanceof Unauthenticated) expel(socket);
          return [locatedError(error, undefined)];
        }
      },
      onNext: ({ extra: { socket } }, _id, _payload, _args, { errors, ...result }) => ({
        ...result,
        ...(errors && { errors: present(socket, errors) }),
      }),
      onError({ extra: { socket } }, _id, payload, errors) {
        release(socket, payload);
        return present(socket, errors);
      },
      onComplete: ({ extra: { socket } }, _id, payload) => release(socket, payload),
      // Each ping is answered, so one who pings and does not read would fill the memory.
      onPing: ({ extra: { socket } }) => (socket.bufferedAmount > quotas.bodyBytes ? socket.terminate() : undefined),
    },
    listener,
  );

  listener.on('connection', (socket, request) => {
    // graphql-ws would print a stack trace for a caller's bad frame. ws has already closed the socket.
    socket.removeAllListeners('error').on('error', (error) => app.log.debug({ err: error }, 'a socket failed'));
    traffic.sockets += 1;
    socket.once('close', () => (traffic.sockets -= 1));
    if (traffic.sockets > quotas.sockets) turnAway(socket, overQuota('sockets', quotas));
    request.socket.on('data', function watchStranger() {
      if (sessions.has(socket)) request.socket.off('data', watchStranger);
      else if (request.socket.bytesRead > STRANGER_BYTES) {
        socket.close(MESSAGE_TOO_BIG, 'Send a key first');
        socket.terminate();
      }
    });
  });

  const recheck = (): void => {
    for (const [socket, { authorization }] of sessions) {
      // While the database is down the socket stays: it can be sent nothing meanwhile.
      authenticate(app, authorization).catch((error: unknown) => error instanceof Unauthenticated && expel(socket));
    }
  };
  const stopListening = app.wakeups.listen(KEYS_TOPIC, () => setImmediate(recheck));
  const timer = setInterval(recheck, RECHECK_MS);
  return async () => {
    clearInterval(timer);
    stopListening();
    await protocol.dispose();
  };
}
