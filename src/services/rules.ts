import type { Actor } from '../domain/access';
import { atPath, InputError, quoted } from '../domain/errors';
import { Rulebook } from '../domain/rules/rulebook';
import { checkCode } from '../domain/text';
import { readRules } from '../files/rule-files';
import { RuleFileRow } from '../store/entities/rules';
import { readAccountCodes } from '../store/ledger';
import { readRuleFiles, type StoredRuleFile } from '../store/rules';
import type { App } from './app';
import { audit } from './audit';
import type { Desk } from './book/desk';
import { revise } from './book/revision';
import { restate } from './positions/restating';

export function listRuleFiles({ db }: App): Promise<StoredRuleFile[]> {
  return readRuleFiles(db);
}

export function setRuleFile({ book }: App, actor: Actor, name: string, content: string | null): Promise<RuleFileRow> {
  return book.change(actor, (desk) => changeRuleFile(desk, name, content, null));
}

/** Adds a user's rule file, replaces the one of that name, or with no content removes it. Earlier versions are kept. */
export async function changeRuleFile(
  desk: Desk,
  name: string,
  content: string | null,
  jobId: string | null,
): Promise<RuleFileRow> {
  const { tx, reference: before } = desk;
  atPath(['name'], () => checkCode(name, 'name'));
  if (content?.includes('\0')) throw new InputError(`${name} is not text.`, 'INVALID', ['content']);
  if (content === null && !(await readRuleFiles(tx)).some((file) => file.name === name)) {
    throw new InputError(`No rule file is named ${quoted(name)}.`, 'NOT_FOUND', ['name']);
  }
  const row = tx.em.create(RuleFileRow, { name, content, ...desk.stamp });
  await tx.em.flush();
  const files = (await readRuleFiles(tx)).map((file) => ({ name: file.name, text: file.content }));
  const rulebook = atPath([content === null ? 'name' : 'content'], () => {
    const merged = new Rulebook(readRules(files), before.regime.rulebook.classes);
    for (const terms of merged.classes) merged.checkClassFits(terms);
    return merged;
  });

  const cause = desk.cause('RULE', jobId);
  await revise(desk, ['rules'], cause);
  // A series that has dropped out comes back if the file moves its expiry later, and only the ledger still knows it.
  if (rulebook.datesExpiriesUnlike(before.regime.rulebook))
    await restate(desk, { accounts: await readAccountCodes(tx) }, cause);
  audit(desk, content === null ? 'ruleFile.remove' : 'ruleFile.set', name);
  return row;
}
