import type { Actor } from '../domain/access';
import { atPath, InputError, quoted, type InputPath } from '../domain/errors';
import { describeCircle, Structure, type ControlLink } from '../domain/parties';
import { checkCode, checkText } from '../domain/text';
import type { Store } from '../store/database';
import { PartyRow } from '../store/entities/parties';
import { addLinks, endLinks, readPartyPage, saveParties, type CodeFilter } from '../store/parties';
import type { App } from './app';
import { audit } from './audit';
import type { View } from './book/book';
import type { Desk } from './book/desk';
import { revise } from './book/revision';
import { BY_CODE, readPage, type Page, type PageRequest } from './paging';

export type Search = Omit<CodeFilter, 'codes'>;

export function listParties(
  { db }: App,
  { scope }: View,
  request: Search & PageRequest,
): Promise<Page<{ code: string }>> {
  const filter = { ...request, codes: scope.parties };
  return readPage(request, BY_CODE, ([after = ''], limit) => readPartyPage(db, filter, after, limit));
}

export function findParties({ em }: Store, codes: readonly string[]): Promise<PartyRow[]> {
  return em.find(PartyRow, { code: [...codes] }, { disableIdentityMap: true });
}

/** A mistyped party would split one holder in two and hide a breach, so the API never makes one in passing. */
export async function requireParties(
  store: Store,
  wanted: readonly (readonly [code: string | null | undefined, path: InputPath])[],
): Promise<void> {
  const given = wanted.flatMap(([code, path]) =>
    code == null ? [] : [{ code: atPath(path, () => checkCode(code, 'party')), path }],
  );
  const known = new Set(
    (
      await findParties(
        store,
        given.map(({ code }) => code),
      )
    ).map(({ code }) => code),
  );
  const missing = given.find(({ code }) => !known.has(code));
  if (missing)
    throw new InputError(`No party has the code ${quoted(missing.code)}. Set it up first.`, 'NOT_FOUND', missing.path);
}

export function setParty(
  { book }: App,
  actor: Actor,
  { code, name = null }: { code: string; name?: string | null },
): Promise<void> {
  atPath(['code'], () => checkCode(code, 'code'));
  if (name !== null) atPath(['name'], () => checkText(name, 'name'));
  return book.change(actor, async (desk) => {
    await saveParties(desk.tx, [{ code, name }]);
    audit(desk, 'party.set', code, { name });
  });
}

export function setControlLink(
  { book }: App,
  actor: Actor,
  { party, controller }: ControlLink,
  present: boolean,
): Promise<void> {
  return book.change(actor, async (desk) => {
    await requireParties(desk.tx, [
      [party, ['party']],
      [controller, ['controller']],
    ]);
    const link = { party, controller };
    await saveParties(
      desk.tx,
      [party, controller].map((code) => ({ code, name: null })),
    );
    await changeLinks(desk, present ? [link] : [], present ? [] : [link], null);
    audit(desk, present ? 'controlLink.add' : 'controlLink.remove', party, link);
  });
}

export async function changeLinks(
  desk: Desk,
  added: readonly ControlLink[],
  ended: readonly ControlLink[],
  jobId: string | null,
): Promise<void> {
  const gone = new Set(ended.map(linkKey));
  const kept = desk.reference.structure.links.filter((link) => !gone.has(linkKey(link)));
  const circle = new Structure([], [...kept, ...added]).findCircle();
  if (circle) throw new InputError(describeCircle(circle), 'CONFLICT', ['controller']);
  await endLinks(desk.tx, ended, desk.now);
  await addLinks(desk.tx, added, desk.now);
  await revise(desk, ['structure'], desk.cause('STRUCTURE', jobId));
}

export function linkKey({ party, controller }: ControlLink): string {
  return `${party}\n${controller}`;
}
