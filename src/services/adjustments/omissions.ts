import { leftBehind, missed, omissionsOf, type Omission } from '../../domain/adjustments/omissions';
import type { Root } from '../../domain/adjustments/roots';
import { groupBy } from '../../domain/maps';
import type { Rulebook } from '../../domain/rules/rulebook';
import { readActions, saveMissingRoots } from '../../store/adjustments/actions';
import { readEnteredBy } from '../../store/adjustments/lineage';
import { readLedger } from '../../store/ledger';
import { chunksOf } from '../../store/sql';
import type { Desk } from '../book/desk';
import { lineageOf } from './lineage';

const ACCOUNTS_AT_A_TIME = 250;

/** As with the lineage, they change only with the rulebook. */
const known = new WeakMap<Rulebook, readonly Omission[]>();

export async function readOmissions(desk: Desk): Promise<readonly Omission[]> {
  const { rulebook } = desk.reference.regime;
  let omissions = known.get(rulebook);
  if (!omissions) known.set(rulebook, (omissions = await omissionsUnder(desk, rulebook)));
  return omissions;
}

async function omissionsUnder(desk: Desk, rulebook: Rulebook): Promise<Omission[]> {
  const lineage = await lineageOf(desk);
  return lineage.isEmpty ? [] : omissionsOf(await readActions(desk.tx, { hasMoved: true }), lineage, rulebook);
}

const sameRoot = (a: Root, b: Root): boolean => a.kind === b.kind && a.root === b.root;
const byAction = (omissions: readonly Omission[]): Map<string, Omission[]> =>
  groupBy(omissions, ({ action }) => action.id);

/** Those in which the whole ledger holds something on the eve of the ex-date. */
export async function findLeftBehind(desk: Desk, omissions: readonly Omission[]): Promise<Omission[]> {
  const { tx, reference } = desk;
  const found: Omission[] = [];
  for (const omission of omissions) {
    const { sources, eve, lineage } = omission;
    const entered = await readEnteredBy(tx, sources, eve);
    const names = lineage.withSuccessors(entered.map(({ series }) => series));
    const series = names.filter((name) => missed(omission, name, eve, reference.regime));
    if (series.length === 0) continue;
    for (const accounts of chunksOf([...new Set(entered.map(({ account }) => account))], ACCOUNTS_AT_A_TIME)) {
      if (leftBehind([omission], await readLedger(tx, { accounts, series, asAt: eve }), reference).length === 0)
        continue;
      found.push(omission);
      break;
    }
  }
  return found;
}

/** Those that their actions do not have among their missing roots yet. */
export async function unmarked({ tx }: Desk, omissions: readonly Omission[]): Promise<Omission[]> {
  if (omissions.length === 0) return [];
  const marked = new Map((await readActions(tx, { unsettled: true })).map((one) => [one.id, one.missingRoots]));
  return omissions.filter((one) => !marked.get(one.action.id)?.some((root) => sameRoot(root, one)));
}

/** Adds to the actions' missing roots, and gives whether any was new. The caller must have the classes judged again. */
export async function markMissing(desk: Desk, omissions: readonly Omission[]): Promise<boolean> {
  const fresh = byAction(await unmarked(desk, omissions));
  for (const [id, added] of fresh) {
    const [action] = await readActions(desk.tx, { id });
    await saveMissingRoots(desk.tx, id, [...(action?.missingRoots ?? []), ...added]);
  }
  return fresh.size > 0;
}

/** A class that is loaded late may show that an action left its root behind. */
export async function markNewClasses(desk: Desk, earlier: Rulebook): Promise<boolean> {
  const omissions = await readOmissions(desk);
  if (omissions.length === 0) return false;
  const old = byAction(await omissionsUnder(desk, earlier));
  const fresh = omissions.filter((one) => !old.get(one.action.id)?.some((other) => sameRoot(one, other)));
  return markMissing(desk, await findLeftBehind(desk, fresh));
}

/** Takes back each missing root that has been given since, or that held nothing after all. Gives whether any was. */
export async function reviewMissing(desk: Desk, stockCode?: string): Promise<boolean> {
  const omissions = byAction(await readOmissions(desk));
  let tookBack = false;
  for (const { id, missingRoots } of await readActions(desk.tx, { stockCode, unsettled: true })) {
    const marked = (omissions.get(id) ?? []).filter((one) => missingRoots.some((root) => sameRoot(root, one)));
    const left = await findLeftBehind(desk, marked);
    if (left.length === missingRoots.length) continue;
    await saveMissingRoots(desk.tx, id, left);
    tookBack = true;
  }
  return tookBack;
}
