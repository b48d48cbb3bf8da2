import { AsyncLocalStorage } from 'node:async_hooks';
import type { MikroORM } from '@mikro-orm/postgresql';

type Run = (this: AsyncLocalStorage<unknown>, store: unknown, work: () => unknown) => unknown;

const storages: { run: Run } = AsyncLocalStorage.prototype;

/**
 * MikroORM flushes inside an `AsyncLocalStorage`. Before Node 24, the first use of one puts a hook on every promise of
 * the process, for good, and that is an eighth of the cost of an order check. So it is turned off whenever no flush is
 * under way. MikroORM keeps it private, and it is found by watching an empty flush begin.
 */
export function restHooksBetweenFlushes({ em }: MikroORM): Promise<void> {
  const unitOfWork = em.fork().getUnitOfWork();
  const { run } = storages;
  storages.run = function (store, work) {
    return Object.assign(this, { run: resting(run) }).run(store, work);
  };
  try {
    return unitOfWork.commit();
  } finally {
    storages.run = run;
  }
}

function resting(run: Run): Run {
  let inside = 0;
  return async function (store, work) {
    inside += 1;
    try {
      return await run.call(this, store, work);
    } finally {
      if ((inside -= 1) === 0) this.disable();
    }
  };
}
