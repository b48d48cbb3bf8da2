import { QueryClient, QueryClientProvider, useQueryClient } from '@tanstack/react-query';
import { Component, useEffect, useRef, useState, type ReactNode } from 'react';
import { useCell } from '../api/cell';
import { Feed } from '../api/feed';
import { refreshLive, useRead } from '../api/hooks';
import { signOut } from '../api/session';
import { words } from '../format/words';
import { Badge } from '../kit/badges';
import { Failure } from '../kit/panel';
import { Clock } from './clock';
import { DeskContext, Identity, useConnection, useDesk, useMay } from './context';
import { href, route } from './route';
import { SCREENS } from './screens';

/** Nothing is kept once off the screen, and nothing waits or retries unseen: old figures must not pass for new. */
function newQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      queries: { gcTime: 0, retry: false, networkMode: 'always' },
      mutations: { networkMode: 'always' },
    },
  });
}

export function Dashboard(): ReactNode {
  const [queries] = useState(newQueryClient);
  return (
    <QueryClientProvider client={queries}>
      <Shell />
    </QueryClientProvider>
  );
}

function Shell(): ReactNode {
  const queries = useQueryClient();
  const [feed] = useState(() => new Feed(() => refreshLive(queries)));
  useEffect(() => {
    const leaving = new AbortController();
    void feed.follow(leaving.signal);
    return () => leaving.abort();
  }, [feed]);

  const { data, error, dataUpdatedAt } = useRead(Identity, {});
  if (!data) {
    return (
      <main className="gate">{error ? <Failure>{error.message} Trying again…</Failure> : <p>Connecting…</p>}</main>
    );
  }
  return (
    <DeskContext value={{ ...data, feed }}>
      <Header readAt={dataUpdatedAt} />
      <CurrentScreen />
    </DeskContext>
  );
}

function Header({ readAt }: { readAt: number }): ReactNode {
  const { viewer, clock } = useDesk();
  const connection = useConnection();
  const may = useMay();
  const [current = ''] = useCell(route);
  return (
    <header className="top">
      <div className="top-line">
        <a className="brand" href={href()}>
          Headroom
        </a>
        <span role="status" aria-label="Connection">
          {connection === 'live' && <Badge tone="good">Live</Badge>}
          {connection === 'connecting' && <Badge tone="unknown">Connecting</Badge>}
          {connection === 'lost' && <Badge tone="bad">Disconnected</Badge>}
        </span>
        <Clock now={clock.now} readAt={readAt} />
        {clock.rehearsal && <Badge tone="warn">Rehearsal: not the real time</Badge>}
        <span className="viewer">
          {viewer.name} · {words(viewer.role)}
          {viewer.parties && ` · only ${viewer.parties.join(', ')}`}
        </span>
        <button onClick={() => signOut()}>Sign out</button>
      </div>
      <nav aria-label="Screens">
        {SCREENS.filter(({ access }) => !access || may(access)).map(({ path, title }) => (
          <a key={path} href={href(path)} aria-current={path === current ? 'page' : undefined}>
            {title}
          </a>
        ))}
        <a href="explorer">API explorer</a>
      </nav>
      {connection === 'lost' && (
        <p className="outage" role="alert">
          Disconnected from the service. What you see may be out of date. It will catch up by itself.
        </p>
      )}
    </header>
  );
}

function CurrentScreen(): ReactNode {
  const [path = '', ...parts] = useCell(route);
  const may = useMay();
  const screen = SCREENS.find((each) => each.path === path);
  const place = href(path, parts[0] ?? '');
  const title = [parts[0], screen?.title, 'Headroom'].filter(Boolean).join(' · ');
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = title;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [title]);

  return (
    <main ref={main} tabIndex={-1} className="screen">
      <Boundary key={place}>
        {!screen ? (
          <Failure>No screen has this address. Choose one above.</Failure>
        ) : screen.access && !may(screen.access) ? (
          <Failure>This screen needs a key with the role {screen.access.role}.</Failure>
        ) : (
          screen.draw(parts)
        )}
      </Boundary>
    </main>
  );
}

class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure>This screen failed: {error.message}. Reload the page.</Failure> : this.props.children;
  }
}
