import { InputError, quoted } from '../domain/errors';
import { hasCode, mentions } from '../store/selection';
import type { Sql } from '../store/sql';
import type { View } from './book/book';

/** What a list is narrowed by. */
export interface Selection {
  readonly party?: string | null;
  readonly account?: string | null;
  readonly family?: string | null;
}

/**
 * Refuses a name that stands for nothing, whose empty answer would read as all clear. What is out of sight gets the
 * very same refusal. A list of the `past` may also name what has gone: a stand-in party, or a root since classified.
 */
export async function requireSelection(
  sql: Sql,
  { actor, scope, regime }: View,
  { party, account, family }: Selection,
  { past = false } = {},
): Promise<void> {
  const unknown = (what: keyof Selection, code: string): InputError => {
    const sight = actor.parties ? " in this key's sight" : '';
    return new InputError(`No ${what}${sight} has the code ${quoted(code)}.`, 'NOT_FOUND', [what]);
  };
  if (party != null) {
    const known =
      scope.seesParty(party) &&
      ((await hasCode(sql, 'parties', party)) || (past && (await mentions(sql, 'events', [party]))));
    if (!known) throw unknown('party', party);
  }
  if (account != null && !(scope.seesAccount(account) && (await hasCode(sql, 'accounts', account))))
    throw unknown('account', account);
  if (family == null) return;

  const families = regime.rulebook.families(regime.date);
  if (families.some(({ code }) => code === family)) return;
  // An unclassified root stands as a family of its own.
  if (await mentions(sql, past ? 'events' : 'limit_usages', scope.parties, family)) return;
  const owners = families.filter(({ roots }) => roots.includes(family)).map(({ code }) => code);
  const mend = owners.length > 0 ? `It is a root of ${owners.join(' and ')}` : 'Codes look like HSI or TCH-OPTIONS';
  throw new InputError(`No family has the code ${quoted(family)}. ${mend}.`, 'NOT_FOUND', ['family']);
}
