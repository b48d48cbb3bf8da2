import { StructureHistory, type AccountTenure, type LinkTenure } from '../domain/history/structure';
import { Structure, type Account, type ControlLink } from '../domain/parties';
import { Columns, Where, type Sql } from './sql';

export interface Party {
  readonly code: string;
  /** Null leaves the name as it is, or for a new party uses its code. */
  readonly name: string | null;
}

const ACCOUNT_FIELDS = 'code, party, kind, participant, controller, single_client as "singleClient", unassigned';

const partyColumns = new Columns<Party>({ code: ['text', (p) => p.code], name: ['text', (p) => p.name] });
const linkColumns = new Columns<ControlLink>({
  party: ['text', (link) => link.party],
  controller: ['text', (link) => link.controller],
});
const accountColumns = new Columns<Account>({
  code: ['text', (a) => a.code],
  party: ['text', (a) => a.party],
  kind: ['text', (a) => a.kind],
  participant: ['text', (a) => a.participant],
  controller: ['text', (a) => a.controller],
  single_client: ['boolean', (a) => a.singleClient],
  unassigned: ['boolean', (a) => a.unassigned],
});

/** Each part that is given narrows the list. */
export interface CodeFilter {
  readonly codes: readonly string[] | null;
  /** Part of the code, or of a party's name, in any case. */
  readonly search?: string | null;
  readonly unassigned?: boolean | null;
}

function whereCodes({ codes, unassigned }: CodeFilter, after: string): Where {
  return new Where().and('code > ?', after).and('code = any(?)', codes).and('unassigned = ?', unassigned);
}

const containing = (text?: string | null): string | null => (text ? `%${text.replace(/[\\%_]/g, '\\$&')}%` : null);

export function readPartyPage(sql: Sql, filter: CodeFilter, after: string, limit: number): Promise<{ code: string }[]> {
  const pattern = containing(filter.search);
  const { clause, values } = whereCodes(filter, after).and('(code ilike ? or name ilike ?)', pattern, pattern);
  return sql.query(`select code from parties ${clause} order by code limit ${limit}`, values);
}

export function readAccountPage(sql: Sql, filter: CodeFilter, after: string, limit: number): Promise<Account[]> {
  const { clause, values } = whereCodes(filter, after).and('code ilike ?', containing(filter.search));
  return sql.query<Account>(`select ${ACCOUNT_FIELDS} from accounts ${clause} order by code limit ${limit}`, values);
}

export async function readStructure(sql: Sql): Promise<Structure> {
  return new Structure(
    await sql.query<Account>(`select ${ACCOUNT_FIELDS} from accounts`),
    await sql.query<ControlLink>('select party, controller from control_links where until is null order by id'),
  );
}

const epochMs = (column: string): string => `(extract(epoch from ${column}) * 1000)::bigint as ${column}`;
const TENURE = `${epochMs('since')}, ${epochMs('until')}`;

export async function readStructureHistory(sql: Sql): Promise<StructureHistory> {
  const [accounts, links] = await Promise.all([
    sql.query<AccountTenure>(
      `select ${ACCOUNT_FIELDS}, ${TENURE} from (
         select id, ${accountColumns.names}, since, until from former_accounts
         union all select null, ${accountColumns.names}, since, null from accounts
       ) terms order by id nulls last`,
    ),
    sql.query<LinkTenure>(`select party, controller, ${TENURE} from control_links order by id`),
  ]);
  return new StructureHistory(accounts, links);
}

/** Whether an account was set up or changed, or a link made or ended, after an instant. */
export async function structureChangedAfter(sql: Sql, instant: Date): Promise<boolean> {
  const { changed } = await sql.queryOne<{ changed: boolean }>(
    `select exists (select from accounts where since > $1 and not unassigned)
       or exists (select from control_links where since > $1 or until > $1) as changed`,
    [instant],
  );
  return changed;
}

export async function hadAccountsBefore(sql: Sql, instant: Date): Promise<boolean> {
  const { had } = await sql.queryOne<{ had: boolean }>(
    'select exists (select from accounts where since < $1) or exists (select from former_accounts where since < $1) as had',
    [instant],
  );
  return had;
}

/** Returns the codes of the parties that are new. */
export async function saveParties(sql: Sql, parties: readonly Party[]): Promise<string[]> {
  const added = await partyColumns.run<{ code: string }>(
    sql,
    `insert into parties (code, name) select code, coalesce(name, code) from ${partyColumns.table}
     on conflict do nothing returning code`,
    parties,
  );
  await partyColumns.run(
    sql,
    `update parties set name = coalesce(given.name, parties.name), unassigned = false from ${partyColumns.table}
     where parties.code = given.code and (unassigned or given.name <> parties.name)`,
    parties,
  );
  return added.map(({ code }) => code);
}

export async function addLinks(sql: Sql, links: readonly ControlLink[], at: Date): Promise<void> {
  await linkColumns.run(
    sql,
    `insert into control_links (party, controller, since) select *, $3 from ${linkColumns.table} on conflict do nothing`,
    links,
    at,
  );
}

export async function endLinks(sql: Sql, links: readonly ControlLink[], at: Date): Promise<void> {
  await linkColumns.run(
    sql,
    `update control_links link set until = $3 from ${linkColumns.table}
     where link.party = given.party and link.controller = given.controller and until is null`,
    links,
    at,
  );
}

const INSERT_ACCOUNTS = `insert into accounts (${accountColumns.names}, since) select *, $8 from ${accountColumns.table}`;

/** Keeps each account's former terms, and clears away stand-in parties that no longer stand for anything. */
export async function saveAccounts(sql: Sql, accounts: readonly Account[], at: Date): Promise<void> {
  await sql.query(
    `insert into former_accounts (${accountColumns.names}, since, until)
     select ${accountColumns.names}, since, $2 from accounts where code = any($1)`,
    [accounts.map(({ code }) => code), at],
  );
  await accountColumns.run(
    sql,
    `${INSERT_ACCOUNTS} on conflict (code) do update set party = excluded.party, kind = excluded.kind,
       participant = excluded.participant, controller = excluded.controller, single_client = excluded.single_client,
       unassigned = excluded.unassigned, since = excluded.since`,
    accounts,
    at,
  );
  await sql.query(
    'delete from parties where unassigned and not exists (select from accounts where party = parties.code)',
  );
}

/** Records accounts that no one has set up, each with its stand-in party. */
export async function addUnassignedAccounts(sql: Sql, accounts: readonly Account[], at: Date): Promise<void> {
  if (accounts.length === 0) return;
  await sql.query(
    `insert into parties (code, name, unassigned) select code, code, true from unnest($1::text[]) code order by 1
     on conflict do nothing`,
    [accounts.map(({ party }) => party)],
  );
  await accountColumns.run(sql, `${INSERT_ACCOUNTS} order by 1 on conflict do nothing`, accounts, at);
}
