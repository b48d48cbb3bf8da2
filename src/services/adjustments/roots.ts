import { hasChange, type CorporateAction, type RootChange } from '../../domain/adjustments/action';
import { rootName, standardClassOf } from '../../domain/adjustments/roots';
import { classFamily, type StockClass } from '../../domain/classes';
import { atPath, InputError, quoted } from '../../domain/errors';
import { ROOT_PATTERN, type ContractKind } from '../../domain/series';
import { compareText } from '../../domain/text';
import { startOfBusinessDate, type IsoDate } from '../../domain/time';
import { readActions, type ActionFilter } from '../../store/adjustments/actions';
import { readHeldSeries } from '../../store/positions';
import type { Desk } from '../book/desk';

/** Each root's stock, by the root's name. */
type HeldRoots = ReadonlyMap<string, string | undefined>;

/** The roots in which something is held that outlives the eve of a date. */
async function heldRoots({ tx, reference: { regime } }: Desk, date: IsoDate): Promise<HeldRoots> {
  const live = (await readHeldSeries(tx))
    .map((key) => regime.profile(key))
    .filter(({ expiry }) => !expiry || expiry.date >= date);
  const roots = new Map(live.map(({ series }) => [rootName(series.kind, series.root), series]));
  return new Map(
    [...roots].map(([name, { kind, root }]) => [name, standardClassOf(regime.rulebook, kind, root, date)?.stockCode]),
  );
}

/** The stock's roots that will be held once its earlier actions have applied, but that this one leaves out. */
async function unlistedRoots(
  { tx }: Desk,
  { id, stockCode, exDate, roots }: CorporateAction,
  stocks: HeldRoots,
): Promise<string[]> {
  const ofStock = [...stocks].filter(([, stock]) => stock === stockCode);
  const held = new Set(ofStock.map(([name]) => name));
  const earlier = (await readActions(tx, { stockCode, states: ['ANNOUNCED'] }))
    .filter((other) => other.id !== id && other.adjusted && other.exDate < exDate)
    .sort((a, b) => compareText(a.exDate, b.exDate));
  for (const { kind, from, to } of earlier.flatMap((other) => other.roots)) {
    if (held.delete(rootName(kind, from))) held.add(rootName(kind, to));
  }
  const listed = new Set(roots.flatMap(({ kind, from, to }) => [rootName(kind, from), rootName(kind, to)]));
  return [...held].filter((name) => !listed.has(name));
}

/** Refuses roots that would take contracts out of their class's limit, mix them with others, or leave some behind. */
export async function checkRoots(desk: Desk, action: CorporateAction): Promise<void> {
  const { exDate, roots } = action;
  const held = await heldRoots(desk, exDate);
  await checkChanges(desk, { ...action, roots: [] }, roots, held);
  const unlisted = await unlistedRoots(desk, action, held);
  if (roots.length === 0 || unlisted.length > 0) {
    const message = `Give the temporary root of ${unlisted.join(' and ') || "each of the stock's classes"}.`;
    throw new InputError(message, 'INVALID', ['roots']);
  }
}

/** The same for roots that are given after the ex-date, which need not be all that the action lacks. */
export async function checkAddedRoots(
  desk: Desk,
  action: CorporateAction,
  added: readonly RootChange[],
): Promise<void> {
  await checkChanges(desk, action, added, await heldRoots(desk, action.exDate));
}

async function checkChanges(
  desk: Desk,
  action: CorporateAction,
  added: readonly RootChange[],
  held: HeldRoots,
): Promise<void> {
  const { stockCode, exDate } = action;
  const { rulebook } = desk.reference.regime;
  const changesOf = async (filter: ActionFilter): Promise<(RootChange & { other: CorporateAction })[]> =>
    (await readActions(desk.tx, filter))
      .filter(({ id, adjusted }) => adjusted && id !== action.id)
      .flatMap((other) => other.roots.map((root) => ({ ...root, other })));
  const promised = await changesOf({ states: ['ANNOUNCED'] });
  const madeSince = (await changesOf({ stockCode, hasMoved: true })).filter(
    ({ other, kind, to }) => other.exDate > exDate && held.has(rootName(kind, to)),
  );

  const classOf = (kind: ContractKind, root: string, date: IsoDate): StockClass | null => {
    const earlier = promised.find(
      ({ other, ...change }) => change.kind === kind && change.to === root && other.exDate < date,
    );
    return earlier ? classOf(kind, earlier.from, earlier.other.exDate) : standardClassOf(rulebook, kind, root, date);
  };
  const check = ({ kind, from, to }: RootChange): void => {
    const standard = classOf(kind, from, exDate);
    if (standard?.stockCode !== stockCode) {
      const message = `${quoted(from)} is no ${kind.toLowerCase()} class of stock ${stockCode}. Load its class first.`;
      throw new InputError(message, 'NOT_FOUND', ['from']);
    }
    if (!ROOT_PATTERN.test(to)) {
      throw new InputError(`${quoted(to)} is not a root: three capitals or digits, like TCA.`, 'INVALID', ['to']);
    }
    const taken = (cause: string): InputError =>
      new InputError(`${to} cannot be the temporary root: ${cause}.`, 'CONFLICT', ['to']);
    const product = rulebook.productOf({ root: to, kind }, exDate);
    if (product.type !== 'UNCLASSIFIED' && !(product.type === 'STOCK' && product.adjusted)) {
      throw taken(`it is a standard root of ${product.family}`);
    }
    // From the ex-date on, the new root may have been traded already.
    const isOurs = product.type === 'UNCLASSIFIED' || product.family === classFamily(standard);
    if (held.has(rootName(kind, to)) && !(isOurs && desk.now >= startOfBusinessDate(exDate))) {
      throw taken('positions are still held in it');
    }
    const rival = [...promised, ...madeSince].find((change) => change.kind === kind && change.to === to)?.other;
    if (rival) throw taken(`the action of stock ${rival.stockCode} on ${rival.exDate} has it`);
  };

  const seen = new Set(action.roots.flatMap(({ kind, from, to }) => [rootName(kind, from), rootName(kind, to)]));
  added.forEach((change, index) =>
    atPath(['roots', index], () => {
      if (hasChange(action, change)) return;
      for (const name of [rootName(change.kind, change.from), rootName(change.kind, change.to)]) {
        if (seen.has(name)) throw new InputError(`${name} come twice. Each root moves to a new one of its own.`);
        seen.add(name);
      }
      check(change);
    }),
  );
}
