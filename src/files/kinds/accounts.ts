import { InputError, quoted } from '../../domain/errors';
import { ACCOUNT_KINDS, DEFAULT_ACCOUNT_KIND, type AccountTerms } from '../../domain/parties';
import { checkCode } from '../../domain/text';
import { oneOf } from '../cells';
import type { Source } from '../source';
import { readTable, type ReadContext } from '../table';

const LAYOUT = {
  forms: [['account', 'party']],
  optional: ['kind', 'participant', 'controller', 'single_client'],
} as const;

/** A column that the file lacks is left undefined, so that it changes nothing. A blank cell clears the value. */
export async function readAccountFile(source: Source, context: ReadContext): Promise<AccountTerms[]> {
  const accounts = new Map<string, { terms: AccountTerms; line: number }>();
  await readTable(source, LAYOUT, context, (row) => {
    const partyIn = (column: 'participant' | 'controller'): string | null | undefined =>
      row.has(column) ? row.optional(column, (text) => checkCode(text, column)) : undefined;
    const terms: AccountTerms = {
      code: checkCode(row.text('account'), 'account'),
      party: checkCode(row.text('party'), 'party'),
      kind: row.has('kind') ? (row.optional('kind', oneOf(ACCOUNT_KINDS)) ?? DEFAULT_ACCOUNT_KIND) : undefined,
      participant: partyIn('participant'),
      controller: partyIn('controller'),
      singleClient: row.has('single_client')
        ? row.optional('single_client', oneOf(['TRUE', 'FALSE'])) === 'TRUE'
        : undefined,
    };
    const earlier = accounts.get(terms.code);
    if (earlier && JSON.stringify(earlier.terms) !== JSON.stringify(terms)) {
      throw new InputError(`Line ${earlier.line} sets up the account ${quoted(terms.code)} another way. Keep one.`);
    }
    accounts.set(terms.code, { terms, line: row.line });
  });
  return [...accounts.values()].map(({ terms }) => terms);
}
