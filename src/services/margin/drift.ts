import { isDeepStrictEqual } from 'node:util';
import { clearedAccounts, ParticipantBooks, type ClearedAccount, type Clearing } from '../../domain/capital/pooling';
import type { Transaction } from '../../store/database';
import { readFollowedAccounts, readFollowedCodes, spellHolding } from '../../store/margin/accounts';
import { readParticipantMargins } from '../../store/margin/participants';
import { streamPositions } from '../../store/positions';
import { chunksOf } from '../../store/sql';
import type { Progress } from '../jobs/run';
import { Sample } from '../sample';
import { ACCOUNTS_AT_A_TIME, openBooks } from './following';

/** Where the kept margins are not what the positions come to. */
export interface MarginDrift {
  /** How many were worked out. */
  readonly accounts: number;
  readonly accountDrift: Sample<string>;
  readonly participantDrift: Sample<string>;
}

/** An account's positions come in no fixed order. */
function spell({ participant, kind, held }: ClearedAccount): string {
  return [participant, kind, ...held.map(spellHolding).sort()].join();
}

/**
 * Works out every margin afresh, and compares it with what is kept under the same prices. It writes nothing. The
 * `outdated` accounts are known to differ, so they count as they were last followed.
 */
export async function findMarginDrift(
  snapshot: Transaction,
  clearing: Clearing,
  outdated: ReadonlySet<string>,
  progress: Progress,
): Promise<MarginDrift> {
  const books = new ParticipantBooks(clearing.model);
  for (const chunk of chunksOf([...outdated], ACCOUNTS_AT_A_TIME))
    for (const account of await readFollowedAccounts(snapshot, chunk)) books.post(account);

  const accountDrift = new Sample<string>();
  const unmet = new Set((await readFollowedCodes(snapshot)).filter((code) => !outdated.has(code)));
  let accounts = 0;
  for await (const positions of streamPositions(snapshot)) {
    const due = clearedAccounts(positions, clearing).filter(({ account }) => !outdated.has(account));
    const codes = due.map(({ account }) => account);
    const kept = new Map((await readFollowedAccounts(snapshot, codes)).map((each) => [each.account, spell(each)]));
    for (const each of due) {
      books.post(each);
      unmet.delete(each.account);
      if (kept.get(each.account) !== spell(each)) accountDrift.add(each.account);
    }
    accounts += due.length;
    await progress(accounts / (accounts + unmet.size || 1));
  }
  for (const code of unmet) accountDrift.add(code);
  return { accounts, accountDrift, participantDrift: await compareBooks(snapshot, clearing, books) };
}

async function compareBooks(
  snapshot: Transaction,
  { model }: Clearing,
  due: ParticipantBooks,
): Promise<Sample<string>> {
  const margins = await readParticipantMargins(snapshot);
  const participants = [...new Set([...due.books.keys(), ...margins.keys()])];
  const kept = new ParticipantBooks(model);
  await openBooks(snapshot, kept, participants);
  const drift = new Sample<string>();
  for (const code of participants) {
    const book = due.open(code);
    if (!isDeepStrictEqual([kept.open(code), margins.get(code)], [book, book.margin()])) drift.add(code);
  }
  return drift;
}
