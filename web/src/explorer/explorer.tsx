import { createTransport } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createClient } from 'graphql-ws';
import { useEffect, useState, type ReactNode } from 'react';
import { GRAPHQL_URL, send, SOCKET_URL } from '../api/client';
import { authorization } from '../api/session';

const EXAMPLES = Object.values(
  import.meta.glob<string>('./examples/*.graphql', { query: '?raw', import: 'default', eager: true }),
).map((query) => ({ query }));

/** The key is added as each request is sent, so it is never in the editor or in what the editor stores. */
export function Explorer(): ReactNode {
  const [socket] = useState(() =>
    createClient({ url: SOCKET_URL, connectionParams: { authorization: authorization() } }),
  );
  const [transport] = useState(() =>
    createTransport({
      url: GRAPHQL_URL,
      method: 'POST',
      fetch: send,
      subscriptionClient: socket,
      enableIncrementalDelivery: false,
    }),
  );
  useEffect(() => () => void socket.dispose(), [socket]);
  return (
    <div className="explorer">
      <GraphiQL
        transport={transport}
        defaultTabs={EXAMPLES}
        storage={sessionStorage}
        showPersistHeadersSettings={false}
        brand={<a href="./">Headroom</a>}
      />
    </div>
  );
}
