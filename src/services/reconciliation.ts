import type { Cause } from '../domain/events';
import { replay, type Ledger } from '../domain/fills';
import { FLAT, isFlat, positionKey, sameHolding, type Position } from '../domain/positions';
import { businessDateOf, instantAt } from '../domain/time';
import type { Transaction } from '../store/database';
import { readAccountCodes, readLedger } from '../store/ledger';
import { readPositions } from '../store/positions';
import { chunksOf, overlapped } from '../store/sql';
import type { App } from './app';
import type { Desk } from './book/desk';
import type { Reference } from './book/reference';
import type { DueJob } from './jobs/processor';
import { partOf, type JobRun, type Progress } from './jobs/run';
import { findDriftedParties, reevaluate } from './limits/reevaluation';
import { restatePositions } from './positions/restating';
import { Sample } from './sample';

const ACCOUNTS_AT_A_TIME = 250;

/** Works out every position afresh from the ledger, and every exposure from the positions, with the book locked. */
export async function repairBook(desk: Desk, cause: Cause): Promise<void> {
  await restatePositions(desk, { accounts: await readAccountCodes(desk.tx) });
  await reevaluate(desk, { cause });
}

/**
 * Looks for drift in a snapshot, which holds up no writer, and locks the book only to mend what it found. A change in
 * between carries drift along and makes none, so the mend works out the same accounts and parties again, as they are.
 */
export async function mendDrift({ book, db }: App, job: JobRun, depth: 'exposures' | 'positions'): Promise<object> {
  const cause: Cause = { type: 'REEVALUATION', reference: job.id, by: job.actor.name };
  const isDeep = depth === 'positions';
  const { accounts, parties, positions, seen } = await book.read(async (tx, reference) => ({
    seen: reference.state.partRevisions.structure,
    accounts: isDeep ? await findDriftedAccounts(tx, reference, partOf(job.progress, 0, 0.6)) : [],
    ...(await findDriftedParties(tx, reference, { cause, progress: partOf(job.progress, isDeep ? 0.6 : 0, 1) })),
  }));
  if (accounts.length === 0 && parties.size === 0) {
    const none = new Sample();
    const result = { positions, ...(isDeep && { positionDrift: none }), exposureDrift: none, events: 0 };
    return db.transaction((tx) => job.finish(tx, result));
  }

  return job.change(async (desk) => {
    const { structure, state } = desk.reference;
    const positionDrift = await restatePositions(desk, { accounts });
    for (const account of accounts) for (const party of structure.partiesAbove(account)) parties.add(party);
    // An account that has moved since may have taken its drift to any party.
    const hasMoved = state.partRevisions.structure !== seen;
    const { exposureDrift } = await reevaluate(desk, { cause, parties: hasMoved ? undefined : parties });
    return { positions, ...(isDeep && { positionDrift }), exposureDrift };
  });
}

/** The accounts whose positions are not what their ledger comes to. */
async function findDriftedAccounts(
  tx: Transaction,
  { regime, structure }: Reference,
  progress?: Progress,
): Promise<string[]> {
  const all = await readAccountCodes(tx);
  const drifted = new Set<string>();
  let done = 0;
  const read = (accounts: string[]): Promise<[Ledger, Position[]]> =>
    Promise.all([readLedger(tx, { accounts }), readPositions(tx, { accounts })]);
  await overlapped(chunksOf(all, ACCOUNTS_AT_A_TIME), read, async ([ledger, positions], accounts) => {
    const due = replay(ledger, structure);
    for (const [key, position] of due) if (isFlat(position) || regime.profile(position.series).expired) due.delete(key);
    for (const held of positions) {
      const key = positionKey(held);
      if (!sameHolding(held, due.get(key) ?? FLAT)) drifted.add(held.account);
      due.delete(key);
    }
    for (const { account } of due.values()) drifted.add(account);
    await progress?.((done += accounts.length) / all.length);
  });
  return [...drifted].sort();
}

/** It reads the whole ledger, so it runs daily while every market is shut, and a missed one is not made up for. */
export function dueReconciliation(now: Date): DueJob[] {
  const date = businessDateOf(now);
  return now >= instantAt(date, '04:00') && now < instantAt(date, '08:00') ? [{ onceKey: date }] : [];
}
