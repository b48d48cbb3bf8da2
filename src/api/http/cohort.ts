import { setImmediate as nextTurn } from 'node:timers/promises';

let gathering: Promise<void> | undefined;

/**
 * Lets the requests of one turn of the event loop go on in step. Each stage then runs for all of them while its code is
 * in the processor's cache, which is a sixth of the cost of a small request. A lone request waits for no other.
 */
export function joinCohort(): Promise<void> {
  return (gathering ??= nextTurn().then(() => (gathering = undefined)));
}
