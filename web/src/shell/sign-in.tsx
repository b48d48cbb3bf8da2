import { Fragment, type ReactNode } from 'react';
import { useCell } from '../api/cell';
import { session, signIn } from '../api/session';

/** Shows its children to one who has given a key. A new key starts them afresh, with nothing of the last one's. */
export function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const { key, refusal } = useCell(session);
  if (key !== null) return <Fragment key={key}>{children}</Fragment>;
  return (
    <main className="gate">
      <form action={(form) => signIn((form.get('key') as string).trim())}>
        <h1>Headroom</h1>
        <label>
          API key or token
          <input name="key" type="password" autoComplete="off" required autoFocus />
        </label>
        {refusal && <p role="alert">{refusal}</p>}
        <button>Sign in</button>
        <p>
          The service prints its admin key when it first starts, and <code>headroom key create</code> makes others. The
          key is kept until this tab is closed.
        </p>
      </form>
    </main>
  );
}
