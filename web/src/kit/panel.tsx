import { createContext, use, useId, type ReactNode } from 'react';
import type { Read } from '../api/hooks';
import { useConnection } from '../shell/context';
import { Badge } from './badges';

export function Panel({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools && <div className="tools">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

export function Failure({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="failure" role="alert">
      {children}
    </p>
  );
}

/** Says that what stands beside it may not be the whole story. */
export function Caution({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="note">
      <Badge tone="unknown">Not complete</Badge> {children}
    </p>
  );
}

const ReadFailed = createContext(false);

/** Draws what was read. If the last reading failed, it says so, and greys what it had. */
export function Loaded<Data>({ read, children }: { read: Read<Data>; children: (data: Data) => ReactNode }): ReactNode {
  const { data, error } = read;
  const isLost = useConnection() === 'lost';
  if (data === undefined)
    return error ? (
      <Failure>{error.message}</Failure>
    ) : (
      <p className="note" aria-busy>
        Loading…
      </p>
    );
  return (
    <ReadFailed value={error !== null}>
      {error && !isLost && <Failure>{error.message} What follows is out of date.</Failure>}
      <div className={error || isLost ? 'loaded stale' : 'loaded'}>{children(data)}</div>
    </ReadFailed>
  );
}

/** An empty list is good news, so it is told only while it is known to be true. */
export function Empty({ children }: { children: ReactNode }): ReactNode {
  const isLive = useConnection() === 'live';
  return <p className="note">{isLive && !use(ReadFailed) ? children : 'Not known until the service answers.'}</p>;
}

/** Named values. One that is null or false is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of).map(
        ([name, value]) =>
          value != null &&
          value !== false && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
