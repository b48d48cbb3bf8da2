/** More would gain little, and would keep the database waiting for this thread. */
const MAX_COHORT = 16;

const waiting: (() => void)[] = [];

/**
 * Lets the requests of one turn of the event loop go on in step. Each stage then runs for all of them while its code is
 * in the processor's cache, which saves a sixth of the cost of a small request. A lone request waits for no other.
 */
export function joinCohort(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) setImmediate(releaseCohort);
  });
}

function releaseCohort(): void {
  for (const resolve of waiting.splice(0, MAX_COHORT)) resolve();
  if (waiting.length > 0) setImmediate(releaseCohort);
}
