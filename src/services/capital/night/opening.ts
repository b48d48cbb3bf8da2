import { clearedAccounts, ParticipantBooks, type Clearing } from '../../../domain/capital/pooling';
import { applyTrade, FLAT, positionKey, type Position } from '../../../domain/positions';
import { readNetChanges } from '../../../store/capital/night';
import type { Transaction } from '../../../store/database';
import { readPositions } from '../../../store/positions';
import type { App } from '../../app';
import { positionsAsAt, referenceAsAt } from '../../history/as-at';
import { openBooks, replaceAccounts } from '../../margin/following';
import { loadModel, pricingOn, spellPricing } from '../../margin/models';
import type { Moment } from '../records';
import type { Stretch } from './stretches';

/** One pass of the monitor, once it has brought the kept margins in `tx` up to `snapshot`. */
export interface Pass {
  readonly app: App;
  readonly snapshot: Transaction;
  readonly tx: Transaction;
  readonly moment: Moment;
}

/** The book just before a stretch. */
export interface Opening {
  readonly moment: Moment;
  readonly clearing: Clearing;
  /** The accounts that have not traded since. */
  readonly still: ParticipantBooks;
  /** What the others held. */
  readonly held: readonly Position[];
}

/**
 * Tonight's book is the kept one with the later fills taken out, at a cost that depends on those alone. Under other
 * prices, or before a position snapshot, the whole book is read from the ledger.
 */
export async function openingOf({ app, snapshot, tx, moment }: Pass, stretch: Stretch): Promise<Opening> {
  const { date, start, end, records } = stretch;
  const pricing = pricingOn(records, date);
  const isKept =
    date === moment.reference.regime.date &&
    !stretch.isOverwritten &&
    spellPricing(pricing) === spellPricing(pricingOn(moment.records, date));
  const last = end ? new Date(end.getTime() - 1) : moment.now;
  const reference = isKept ? moment.reference : await referenceAsAt(snapshot, moment.reference, last);
  const { regime, structure } = reference;
  const model = await loadModel(app, snapshot, regime.rulebook, pricing);
  const clearing = { model, structure, defaultParticipant: records.settings.defaultParticipant };
  const opening = { moment: { reference, records, now: start }, clearing, still: new ParticipantBooks(model) };

  const changes = (await readNetChanges(snapshot, start)).filter(({ series }) => !regime.profile(series).expired);
  const traded = new Set(changes.map(({ account }) => account));
  if (!isKept) {
    const held: Position[] = [];
    for await (const positions of positionsAsAt(snapshot, reference, new Date(start.getTime() - 1))) {
      const still = positions.filter(({ account }) => !traded.has(account));
      for (const account of clearedAccounts(still, clearing)) opening.still.post(account);
      for (const position of positions) if (traded.has(position.account)) held.push(position);
    }
    return { ...opening, held };
  }

  await openBooks(tx, opening.still, records.ledger.participants);
  await replaceAccounts(tx, opening.still, [...traded], []);
  const current = await readPositions(snapshot, { accounts: [...traded] });
  const held = new Map(current.map((position) => [positionKey(position), position]));
  for (const { net, ...id } of changes) {
    const undoing = { side: net > 0 ? 'SELL' : 'BUY', quantity: Math.abs(net), effect: 'CLOSE' } as const;
    held.set(positionKey(id), { ...id, ...applyTrade(held.get(positionKey(id)) ?? FLAT, undoing, false) });
  }
  return { ...opening, held: [...held.values()] };
}
