import { clearedAccounts, ParticipantBooks, type ClearedAccount, type Clearing } from '../../domain/capital/pooling';
import { ONE } from '../../domain/fixed';
import type { Transaction } from '../../store/database';
import {
  addFollowedAccounts,
  deleteFollowedAccounts,
  readFollowedAccounts,
  type FollowedAccount,
} from '../../store/margin/accounts';
import { deleteParticipantBooks, readParticipantBooks, saveParticipantBooks } from '../../store/margin/participants';
import { readPositions, streamPositions } from '../../store/positions';
import { chunksOf, inBackground, type Sql } from '../../store/sql';

/** Positions are read in a snapshot, so that no transaction is seen in part. Results are written beside it. */
export interface Following {
  readonly snapshot: Transaction;
  readonly tx: Transaction;
  readonly clearing: Clearing;
}

export const ACCOUNTS_AT_A_TIME = 500;

function posted(books: ParticipantBooks, account: ClearedAccount): FollowedAccount {
  const dollars = Number((books.post(account)?.known ?? 0n) / ONE);
  return { ...account, size: Math.min(dollars, Number.MAX_SAFE_INTEGER) };
}

/** Works out every participant's margin afresh. Gives the number of accounts. */
export async function marginEverything({ snapshot, tx, clearing }: Following): Promise<number> {
  const books = new ParticipantBooks(clearing.model);
  let written: Promise<unknown> = inBackground(Promise.all([deleteFollowedAccounts(tx), deleteParticipantBooks(tx)]));
  let count = 0;
  for await (const positions of streamPositions(snapshot)) {
    const accounts = clearedAccounts(positions, clearing).map((account) => posted(books, account));
    count += accounts.length;
    await written;
    written = inBackground(addFollowedAccounts(tx, accounts));
  }
  await written;
  await saveParticipantBooks(tx, books.books);
  return count;
}

/** Brings some accounts up to date. The cost depends on them, and not on how many others there are. */
export async function marginAccounts({ snapshot, tx, clearing }: Following, codes: readonly string[]): Promise<number> {
  const books = new ParticipantBooks(clearing.model);
  for (const chunk of chunksOf(codes, ACCOUNTS_AT_A_TIME)) {
    const positions = await readPositions(snapshot, { accounts: chunk });
    const accounts = await replaceAccounts(snapshot, books, chunk, clearedAccounts(positions, clearing));
    await Promise.all([deleteFollowedAccounts(tx, chunk), addFollowedAccounts(tx, accounts)]);
  }
  await saveParticipantBooks(tx, books.books);
  return codes.length;
}

/** Takes the accounts out of the books as they were last followed, and puts `current` in. It writes nothing. */
export async function replaceAccounts(
  sql: Sql,
  books: ParticipantBooks,
  codes: readonly string[],
  current: readonly ClearedAccount[],
): Promise<FollowedAccount[]> {
  const former = await readFollowedAccounts(sql, codes);
  await openBooks(
    sql,
    books,
    [...former, ...current].map(({ participant }) => participant),
  );
  for (const account of former) books.post(account, -1);
  return current.map((account) => posted(books, account));
}

export async function openBooks(sql: Sql, books: ParticipantBooks, participants: readonly string[]): Promise<void> {
  const unopened = [...new Set(participants)].filter((code) => !books.books.has(code));
  if (unopened.length === 0) return;
  const kept = await readParticipantBooks(sql, unopened);
  for (const code of unopened) books.open(code, kept.get(code));
}
