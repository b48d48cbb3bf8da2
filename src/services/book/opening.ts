import { SYSTEM } from '../../domain/access';
import { MINUTE_MS } from '../../domain/time';
import type { Clock } from '../../runtime/clock';
import type { Wakeups } from '../../runtime/wakeups';
import { readBookState, reviseBookState, saveClockOffset, type BookState } from '../../store/book-state';
import type { Database } from '../../store/database';
import { lockBook } from '../../store/locks';
import { repairBook } from '../reconciliation';
import { Desk } from './desk';
import { builtInRulesDigest, loadReference } from './reference';

/** Clocks of two machines may differ by this much without either being taken for a rehearsal. */
const CLOCK_SKEW_MS = 5 * MINUTE_MS;

/**
 * Readies a store for this process. The book is worked out afresh from the ledger when what it was kept under no
 * longer holds: after an upgrade that changed the built-in rules, or when the clock has been set back, as at the end
 * of a rehearsal.
 */
export async function openBook(
  db: Database,
  clock: Clock,
  wakeups: Wakeups,
  followsStoreClock: boolean,
): Promise<void> {
  const holds = ({ asOf, builtInRules, clockOffsetMs }: BookState): boolean => {
    if (followsStoreClock) clock.offsetMs = clockOffsetMs;
    return (
      asOf !== null && builtInRules === builtInRulesDigest() && clock.now().getTime() >= asOf.getTime() - CLOCK_SKEW_MS
    );
  };
  if (holds(await readBookState(db))) return saveClockOffset(db, clock.offsetMs);

  await db.transaction(async (tx) => {
    await lockBook(tx, 'exclusive');
    const state = await readBookState(tx);
    const settled = holds(state);
    await saveClockOffset(tx, clock.offsetMs);
    if (settled) return;
    const now = clock.now();
    const asOf = state.asOf && state.asOf < now ? state.asOf : now;
    const reference = await loadReference(tx, await reviseBookState(tx, ['rules'], asOf, builtInRulesDigest()));
    const desk = new Desk(tx, reference, SYSTEM, now, true);
    await repairBook(desk, desk.cause('RULE'));
    await desk.publish(wakeups);
  });
}
