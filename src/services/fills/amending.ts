import { Scope, type Actor } from '../../domain/access';
import { atPath, InputError, quoted } from '../../domain/errors';
import { differenceBetween, replay, type Fill, type FillRequest } from '../../domain/fills';
import { ExposureSheet } from '../../domain/limits/sheet';
import { isKeptGross } from '../../domain/parties';
import { closesMoreThanHeld, FLAT, positionKey } from '../../domain/positions';
import { checkCode, checkText } from '../../domain/text';
import { addBust, findBusts, findFills, type StoredFill } from '../../store/fills';
import { readLedger } from '../../store/ledger';
import { countFills } from '../../store/orders/reservations';
import { doubtFills, tradeOrChange } from '../adjustments/doubts';
import { lineageOf } from '../adjustments/lineage';
import type { App } from '../app';
import type { Desk } from '../book/desk';
import { postSheet } from '../limits/posting';
import { restate } from '../positions/restating';
import { admitFill, movesPosition } from './admission';
import { lockFamiliesOf, storeFills } from './recording';

/** Takes a fill out of the book, as if it had never been. Its record stays. Busting it again changes nothing. */
export function bustFill({ book }: App, actor: Actor, id: string, reason: string | null): Promise<StoredFill> {
  return tradeOrChange(book, actor, async (desk) => {
    const fill = await requireFill(desk, id);
    await amend(desk, fill, null, reason);
    return fill;
  });
}

/**
 * Busts a fill and records another in its place, as one change. The replacement has an id of its own, which makes
 * the correction safe to send twice, and it keeps the original's time and order unless it gives its own.
 */
export function correctFill(
  { book }: App,
  actor: Actor,
  id: string,
  request: FillRequest,
  reason: string | null,
): Promise<StoredFill> {
  return tradeOrChange(book, actor, async (desk) => {
    const fill = await requireFill(desk, id);
    const orderId = request.orderId === undefined ? fill.orderId : request.orderId;
    const completed = { ...request, orderId, executedAt: request.executedAt ?? fill.executedAt };
    const replacement = atPath(['replacement'], () => admitFill(desk, actor, completed, id));
    await amend(desk, fill, replacement, reason);
    return requireFill(desk, replacement.id);
  });
}

async function requireFill({ tx, actor, reference }: Desk, id: string): Promise<StoredFill> {
  const fill = (await findFills(tx, [atPath(['id'], () => checkCode(id, 'id'))])).get(id);
  if (fill && Scope.of(actor, reference.structure).seesAccount(fill.account)) return fill;
  throw new InputError(`No fill has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
}

async function amend(desk: Desk, fill: Fill, replacement: Fill | null, reason: string | null): Promise<void> {
  const { tx } = desk;
  if (reason !== null) atPath(['reason'], () => checkText(reason, 'reason'));
  const fills = replacement ? [fill, replacement] : [fill];
  await lockFamiliesOf(desk, fills);

  const bust = (await findBusts(tx, [fill.id])).get(fill.id);
  const taken = replacement && (await findFills(tx, [replacement.id])).get(replacement.id);
  const correctedBy = replacement?.id ?? null;
  if (bust?.correctedBy === correctedBy && !(taken && differenceBetween(taken, replacement))) return;
  if (bust) {
    const fate =
      bust.correctedBy === null ? 'busted' : `corrected by ${quoted(bust.correctedBy)}. Amend that fill instead`;
    throw new InputError(`The fill ${quoted(fill.id)} was already ${fate}.`, 'CONFLICT', ['id']);
  }
  if (taken) throw new InputError('The replacement needs an id that no fill has.', 'CONFLICT', ['replacement', 'id']);

  await doubtFills(desk, fills);
  // The order may still be working, so its reservation holds the busted contracts again.
  await countFills(tx, [fill], -1);
  // A snapshot is the truth as at its instant, so amending a fill from before it moves no position.
  if (replacement) {
    if (await closesTooMuch(desk, replacement, fill)) replacement.flags.push('CLOSED_MORE_THAN_HELD');
    const { series, executedAt } = replacement;
    if (movesPosition(replacement) && (await lineageOf(desk)).current(series, executedAt) !== series)
      replacement.flags.push('BEFORE_ADJUSTMENT');
    await storeFills(desk, [replacement]);
  }
  await addBust(tx, { fillId: fill.id, correctedBy, reason, ...desk.stamp });
  const accounts = [...new Set(fills.map(({ account }) => account))];
  const cause = desk.cause(replacement ? 'CORRECTION' : 'BUST', correctedBy ?? fill.id);
  await restate(desk, { accounts, series: fills.map(({ series }) => series) }, cause);
  // A new time can put a fill on the other side of a pending adjustment, and yet move no position by name.
  if (replacement && movesPosition(replacement))
    await postSheet(desk, ExposureSheet.of([{ ...replacement, ...FLAT }], desk.reference), cause);
}

/** Judged on what the account held when the replacement was executed, without the fill that it replaces. */
async function closesTooMuch(
  { tx, reference: { structure } }: Desk,
  replacement: Fill,
  replaced: Fill,
): Promise<boolean> {
  const { account, series, effect, executedAt } = replacement;
  if (effect !== 'CLOSE' || !movesPosition(replacement) || !isKeptGross(structure.account(account))) return false;
  const ledger = await readLedger(tx, {
    accounts: [account],
    series: [series],
    asAt: executedAt,
    without: replaced.id,
  });
  return closesMoreThanHeld(replay(ledger, structure).get(positionKey(replacement)) ?? FLAT, replacement);
}
