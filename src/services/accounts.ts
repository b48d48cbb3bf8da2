import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../domain/access';
import { atPath } from '../domain/errors';
import { accountWith, isKeptGross, type Account, type AccountTerms } from '../domain/parties';
import { checkCode } from '../domain/text';
import { readAccountPage, saveAccounts, saveParties } from '../store/parties';
import type { App } from './app';
import { audit } from './audit';
import type { View } from './book/book';
import type { Desk } from './book/desk';
import { revise } from './book/revision';
import { BY_CODE, readPage, type Page, type PageRequest } from './paging';
import { requireParties, type Search } from './parties';
import { selectAccounts, type AccountSelection } from './positions/listing';
import { restate } from './positions/restating';
import { requireSelection } from './selection';

export async function listAccounts(
  { db }: App,
  view: View,
  request: AccountSelection & Search & PageRequest,
): Promise<Page<Account>> {
  await requireSelection(db, view, request);
  const filter = { ...request, codes: selectAccounts(view, request) };
  return readPage<Account>(request, BY_CODE, ([after = ''], limit) => readAccountPage(db, filter, after, limit));
}

export function setAccount({ book }: App, actor: Actor, terms: AccountTerms): Promise<Account> {
  atPath(['code'], () => checkCode(terms.code, 'code'));
  return book.change(actor, async (desk) => {
    await requireParties(
      desk.tx,
      (['party', 'participant', 'controller'] as const).map((field) => [terms[field], [field]]),
    );
    await changeAccounts(desk, [terms], null);
    const account = desk.reference.structure.account(terms.code);
    audit(desk, 'account.set', account.code, account);
    return account;
  });
}

/** Sets up any party that the accounts name and the store lacks. */
export async function changeAccounts(
  desk: Desk,
  given: readonly AccountTerms[],
  jobId: string | null,
): Promise<{ changed: number; newParties: string[] }> {
  const { structure } = desk.reference;
  const accounts = given
    .map((terms) => accountWith(terms, structure.accounts.get(terms.code)))
    .filter((account) => !isDeepStrictEqual(account, { ...structure.account(account.code) }));
  const named = new Set(
    accounts.flatMap(({ party, participant, controller }) => [party, participant ?? party, controller ?? party]),
  );
  const newParties = await saveParties(
    desk.tx,
    [...named].map((code) => ({ code, name: null })),
  );
  await saveAccounts(desk.tx, accounts, desk.now);

  const cause = desk.cause('STRUCTURE', jobId);
  await revise(desk, ['structure'], cause);
  // The fills of an account that turns out to be kept gross were netted when they came, or the reverse.
  const rekept = accounts.filter((account) => isKeptGross(account) !== isKeptGross(structure.account(account.code)));
  await restate(desk, { accounts: rekept.map(({ code }) => code) }, cause);
  return { changed: accounts.length, newParties };
}
