import type { StockClass } from '../../domain/classes';
import type { Delta } from '../../domain/deltas';
import { quoted } from '../../domain/errors';
import type { AccountTerms } from '../../domain/parties';
import { readAccountFile } from '../../files/kinds/accounts';
import { readClassFile } from '../../files/kinds/classes';
import { readDeltaFile } from '../../files/kinds/deltas';
import { readPartyFile, type PartyFile } from '../../files/kinds/parties';
import { ruleFileOf } from '../../files/rule-files';
import { saveParties } from '../../store/parties';
import { changeAccounts } from '../accounts';
import { addClasses } from '../classes';
import { loadDeltas } from '../deltas';
import { WHOLE_BOOK_OPERATOR } from '../jobs/types';
import { changeLinks, linkKey } from '../parties';
import { changeRuleFile } from '../rules';
import type { Importer } from './importer';

export const deltaImporter: Importer<Delta[]> = {
  access: { role: 'FEED', wholeBook: true },
  read: readDeltaFile,
  async apply(desk, deltas, { job }) {
    await loadDeltas(desk, deltas, job.id);
    return { deltas: deltas.length };
  },
};

export const classImporter: Importer<StockClass[]> = {
  access: WHOLE_BOOK_OPERATOR,
  read: readClassFile,
  async apply(desk, classes, { job }) {
    await addClasses(desk, classes, job.id);
    return { classes: classes.length };
  },
};

export const partyImporter: Importer<PartyFile> = {
  access: WHOLE_BOOK_OPERATOR,
  read: readPartyFile,
  async apply(desk, { names, links, stated }, { job }) {
    const current = desk.reference.structure.links;
    const [had, given] = [new Set(current.map(linkKey)), new Map(links.map((link) => [linkKey(link), link]))];
    const added = [...given.values()].filter((link) => !had.has(linkKey(link)));
    const ended = current.filter((link) => stated.has(link.party) && !given.has(linkKey(link)));
    const newParties = await saveParties(
      desk.tx,
      [...names].map(([code, name]) => ({ code, name })),
    );
    await changeLinks(desk, added, ended, job.id);
    return { parties: names.size, newParties: newParties.length, linksAdded: added.length, linksEnded: ended.length };
  },
};

export const accountImporter: Importer<AccountTerms[]> = {
  access: WHOLE_BOOK_OPERATOR,
  read: readAccountFile,
  async apply(desk, accounts, { source, problems, job }) {
    const { changed, newParties } = await changeAccounts(desk, accounts, job.id);
    for (const code of newParties)
      problems.notice(source.name, null, `The party ${quoted(code)} was not known, and is now set up.`);
    return { accounts: accounts.length, changed, newParties: newParties.length };
  },
};

export const ruleImporter: Importer<string> = {
  access: WHOLE_BOOK_OPERATOR,
  read: (source) => Promise.resolve(ruleFileOf(source).text),
  async apply(desk, content, { source, job }) {
    await changeRuleFile(desk, source.name, content, job.id);
    return { name: source.name };
  },
};
