import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../../domain/access';
import { leftBehind, missed, type Omission } from '../../domain/adjustments/omissions';
import type { Fill, Ledger } from '../../domain/fills';
import { startOfBusinessDate } from '../../domain/time';
import { readPendingAdjustments } from '../../store/adjustments/actions';
import type { Book } from '../book/book';
import type { Desk } from '../book/desk';
import { revise } from '../book/revision';
import { keepLinks } from './lineage';
import { markMissing, readOmissions, unmarked } from './omissions';

// A class comes into doubt before its positions move, and out of it only after. In the other order, a breach would
// close on figures that are netted by name.

/** Has the classes judged again that have come into doubt, or out of it. */
async function judgePending(desk: Desk): Promise<void> {
  const { regime, schedule } = desk.reference;
  if (isDeepStrictEqual(await readPendingAdjustments(desk.tx, regime.rulebook), schedule.pendingAdjustments)) return;
  await revise(desk, ['limits'], desk.cause('ADJUSTMENT'));
}

/** For work on actions. No class comes out of doubt until all of it is done. */
export async function keepingDoubts<T>(desk: Desk, work: () => Promise<T>): Promise<T> {
  if (desk.keepsDoubts) return work();
  desk.keepsDoubts = true;
  const result = await work();
  desk.keepsDoubts = false;
  await judgePending(desk);
  return result;
}

/** Chunks of a restatement overlap, and the reference can take only one revision at a time. */
const lastDoubt = new WeakMap<Desk, Promise<void>>();

/** Puts the classes of some omitted roots in doubt. */
export function doubt(desk: Desk, omissions: readonly Omission[]): Promise<void> {
  const done = (lastDoubt.get(desk) ?? Promise.resolve()).then(async () => {
    if (await markMissing(desk, omissions)) await judgePending(desk);
  });
  lastDoubt.set(desk, done);
  return done;
}

/** Notes what a ledger that is being restated shows of corporate actions: the steps taken, and what was left behind. */
export async function noteLedger(desk: Desk, ledger: Ledger): Promise<void> {
  await keepLinks(desk, ledger);
  // Beside other writers only fills are amended, and `doubtFills` has seen those.
  if (desk.isExclusive) await doubt(desk, leftBehind(await readOmissions(desk), ledger, desk.reference));
}

/** No ex-date that has come is later than today, so only these can be from before one. */
export function fromEarlierDays({ reference }: Desk, fills: readonly Fill[]): Fill[] {
  const today = startOfBusinessDate(reference.regime.date).getTime();
  return fills.filter(({ executedAt }) => executedAt.getTime() < today);
}

/** The omitted roots that some fills should have been moved from. */
export async function omissionsHitBy(desk: Desk, fills: readonly Fill[]): Promise<Omission[]> {
  const { regime } = desk.reference;
  return (await readOmissions(desk)).filter((omission) =>
    fills.some(({ series, executedAt }) => missed(omission, series, executedAt, regime)),
  );
}

class NeedsBookAlone extends Error {}

/**
 * Call it within `tradeOrChange`, before the fills move anything. It does not wait to learn whether they leave
 * something held on the eve, which takes the whole ledger: the action's job finds that out.
 */
export async function doubtFills(desk: Desk, fills: readonly Fill[]): Promise<void> {
  const omissions = await unmarked(desk, await omissionsHitBy(desk, fills));
  if (omissions.length === 0) return;
  if (!desk.isExclusive) throw new NeedsBookAlone();
  await doubt(desk, omissions);
}

/** A trade, which is done again with the book alone if it puts a class in doubt. */
export function tradeOrChange<T>(book: Book, actor: Actor, work: (desk: Desk) => Promise<T>): Promise<T> {
  return book.trade(actor, work).catch((error: unknown) => {
    if (error instanceof NeedsBookAlone) return book.change(actor, work);
    throw error;
  });
}
