import { SYSTEM } from '../../domain/access';
import { InputError } from '../../domain/errors';
import { formatInstant, MINUTE_MS } from '../../domain/time';
import type { Clock } from '../../runtime/clock';
import type { Wakeups } from '../../runtime/wakeups';
import { readBookState, reviseBookState, saveClockOffset, type BookState } from '../../store/book-state';
import type { Database } from '../../store/database';
import { readSnapshotTimes } from '../../store/ledger';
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
  const isReady = holds(await readBookState(db));
  await refuseSnapshotsAhead(db, clock.now());
  if (isReady) return saveClockOffset(db, clock.offsetMs);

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

/** Every fill until such a snapshot's instant would be taken as already counted, and so would raise no breach. */
async function refuseSnapshotsAhead(db: Database, now: Date): Promise<void> {
  const latest = [...(await readSnapshotTimes(db)).values()].reduce((a, b) => Math.max(a, b), 0);
  if (latest <= now.getTime() + CLOCK_SKEW_MS) return;
  const instant = formatInstant(new Date(latest));
  throw new InputError(
    `This store holds positions as at ${instant}, but the clock says ${formatInstant(now)}, so fills until then would not be counted. Start with --clock ${instant} or later, or on another store.`,
  );
}
