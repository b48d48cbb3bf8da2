import type { ClearedAccount } from '../../domain/capital/pooling';
import type { Held } from '../../domain/margin/pools';
import { Columns, Where, type Sql } from '../sql';

/** An account as margin last followed it. */
export interface FollowedAccount extends ClearedAccount {
  /** Whole dollars of gross margin. It orders a list, and decides nothing. */
  readonly size: number;
}

type Row = Omit<FollowedAccount, 'held'> & { held: string };

export const spellHolding = ({ series, long, short }: Held): string => `${series} ${long} ${short}`;

const columns = new Columns<FollowedAccount>({
  account: ['text', ({ account }) => account],
  participant: ['text', ({ participant }) => participant],
  kind: ['text', ({ kind }) => kind],
  held: ['text', ({ held }) => held.map(spellHolding).join()],
  size: ['bigint', ({ size }) => size],
});
const SELECT = `select ${columns.names} from margin_accounts`;

function accountOf(row: Row): FollowedAccount {
  const held = row.held.split(',').map((text) => {
    const [series = '', long, short] = text.split(' ');
    return { series, long: Number(long), short: Number(short) };
  });
  return { ...row, held };
}

export async function readFollowedAccounts(sql: Sql, accounts: readonly string[]): Promise<FollowedAccount[]> {
  const where = new Where();
  return (await sql.query<Row>(where.probing(SELECT, 'account', accounts), where.values)).map(accountOf);
}

export async function readFollowedCodes(sql: Sql): Promise<string[]> {
  return (await sql.query<{ account: string }>('select account from margin_accounts')).map(({ account }) => account);
}

/** Largest first. */
export async function readFollowedPage(
  sql: Sql,
  { participant, accounts }: { participant: string; accounts: readonly string[] | null },
  [size, account]: readonly string[],
  limit: number,
): Promise<FollowedAccount[]> {
  const where = new Where()
    .and('participant = ?', participant)
    .and('account = any(?)', accounts)
    .and('(-size, account) > (-(?::bigint), ?)', size, account);
  const text = `${SELECT} ${where.clause} order by size desc, account limit ${limit}`;
  return (await sql.query<Row>(text, where.values)).map(accountOf);
}

/** The accounts whose kind or participant is no longer what they were followed under. */
export async function readRecleared(sql: Sql, defaultParticipant: string): Promise<string[]> {
  const rows = await sql.query<{ account: string }>(
    `select account from margin_accounts followed join accounts on code = account
     where (coalesce(accounts.participant, $1), accounts.kind) <> (followed.participant, followed.kind)`,
    [defaultParticipant],
  );
  return rows.map(({ account }) => account);
}

export function addFollowedAccounts(sql: Sql, accounts: readonly FollowedAccount[]): Promise<void> {
  return columns.insert(sql, 'margin_accounts', accounts);
}

/** With no list, all of them. */
export async function deleteFollowedAccounts(sql: Sql, accounts?: readonly string[]): Promise<void> {
  const where = new Where().and('account = any(?)', accounts);
  await sql.query(`delete from margin_accounts ${where.clause}`, where.values);
}

/** For a store whose margin has never been followed. */
export async function readParticipantsWithPositions(sql: Sql, defaultParticipant: string): Promise<string[]> {
  const rows = await sql.query<{ participant: string }>(
    `select distinct coalesce(participant, $1) as participant from accounts
     where exists (select from positions where account = accounts.code)`,
    [defaultParticipant],
  );
  return rows.map(({ participant }) => participant);
}
