import { setTimeout } from 'node:timers/promises';
import { SetupError } from '../../runtime/setup-error';
import type { Database } from '../../store/database';
import { readUnknownMigration } from '../../store/migrate';

const WATCH_MS = 1000;

/**
 * Aborts, with the refusal as its reason, once a newer release has migrated the store. This one may then misread it,
 * and call a party clear that is not.
 */
export function watchForSupersession(db: Database, until: AbortSignal): AbortSignal {
  const superseded = new AbortController();
  const watch = async (): Promise<void> => {
    for (; !until.aborted; await setTimeout(WATCH_MS)) {
      const unknown = await readUnknownMigration(db).catch(() => undefined);
      if (unknown) return superseded.abort(refusalFor(unknown));
    }
  };
  void watch();
  return superseded.signal;
}

function refusalFor(migration: string): SetupError {
  return new SetupError(
    `A newer Headroom has migrated this store (it has migration ${migration}), so this process has stopped working on it. ` +
      'Replace it with the newer release.',
  );
}
