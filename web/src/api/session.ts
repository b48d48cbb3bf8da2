import { Cell } from './cell';

const STORED_KEY = 'headroom.key';

interface Session {
  readonly key: string | null;
  /** Why the last key was dropped, if the user did not ask for that. */
  readonly refusal?: string;
}

/** The key lasts as long as the tab, and both pages share it. */
export const session = new Cell<Session>({ key: sessionStorage.getItem(STORED_KEY) });

export function signIn(key: string): void {
  if (!/^[ -~]+$/.test(key)) return signOut('That is not a key: a key has only plain letters, digits and signs.');
  sessionStorage.setItem(STORED_KEY, key);
  session.set({ key });
}

export function signOut(refusal?: string): void {
  sessionStorage.removeItem(STORED_KEY);
  session.set({ key: null, refusal });
}

export function authorization(): string {
  return `Bearer ${session.get().key}`;
}

/** A link gives the key as `#key=…`: a browser sends no fragment to a server, so no log holds it. */
function takeKeyFromLink(): void {
  const key = new URLSearchParams(location.hash.slice(1)).get('key');
  if (key === null) return;
  history.replaceState(null, '', location.pathname);
  signIn(key);
}

takeKeyFromLink();
addEventListener('hashchange', takeKeyFromLink);
