import { ACCOUNT_KINDS, DEFAULT_ACCOUNT_KIND, type AccountTerms } from '../../domain/parties';
import { oneOf, readBoolean } from '../cells';
import { words } from '../headings';
import { noteLookalikes } from '../lookalikes';
import type { Source } from '../source';
import { contradiction, readTable, type Layout, type ReadContext } from '../table';

const LAYOUT: Layout<'account' | 'party' | 'kind' | 'participant' | 'controller' | 'single_client'> = {
  forms: [['account', 'party']],
  optional: ['kind', 'participant', 'controller', 'single_client'],
  synonyms: {
    kind: words('type, account type, account kind, a/c type, 類型, 類別, 帳戶類型, 帳戶類別, 戶口類型, 戶口類別'),
    participant: words('clearing participant, clearer, clearing member, 參與者, 結算參與者, 結算所參與者'),
    controller: words('controlled by, manager, investment manager, 控制人, 管理人'),
    single_client: words('單一客戶'),
  },
};

const readKind = oneOf(ACCOUNT_KINDS, {
  HOUSE: words('proprietary, 公司, 自營, 自营'),
  MARKET_MAKER: words('mm, 莊家, 庄家, 做市商'),
  INDIVIDUAL_CLIENT: words('individual, 個別客戶, 個人客戶'),
  OMNIBUS_CLIENT: words('omnibus, 綜合客戶, 综合客户'),
  CLIENT_OFFSET_CLAIM: words('offset claim, 客戶按金對銷, 客户按金对销'),
});

/** A column that the file lacks is left undefined, so that it changes nothing. A blank cell clears the value. */
export async function readAccountFile(source: Source, context: ReadContext): Promise<AccountTerms[]> {
  const accounts = new Map<string, { terms: AccountTerms; line: number }>();
  await readTable(source, LAYOUT, context, (row) => {
    const terms: AccountTerms = {
      code: row.need('account', 'code'),
      party: row.need('party', 'code'),
      kind: row.has('kind') ? (row.optional('kind', readKind) ?? DEFAULT_ACCOUNT_KIND) : undefined,
      participant: row.has('participant') ? row.code('participant') : undefined,
      controller: row.has('controller') ? row.code('controller') : undefined,
      singleClient: row.has('single_client') ? (row.optional('single_client', readBoolean) ?? false) : undefined,
    };
    const earlier = accounts.get(terms.code);
    if (earlier && JSON.stringify(earlier.terms) !== JSON.stringify(terms))
      throw contradiction(earlier.line, terms.code, 'other terms');
    accounts.set(terms.code, { terms, line: row.line });
  });
  const all = [...accounts.values()].map(({ terms }) => terms);
  const parties = all.flatMap(({ party, participant, controller }) => [
    party,
    participant ?? party,
    controller ?? party,
  ]);
  noteLookalikes(new Set(parties), source, context.problems);
  return all;
}
