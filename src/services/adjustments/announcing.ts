import { randomUUID } from 'node:crypto';
import type { Actor } from '../../domain/access';
import { hasChange, type CorporateAction, type RootChange } from '../../domain/adjustments/action';
import {
  adjustmentOf,
  checkPositive,
  eventOf,
  type CorporateEvent,
  type EventTerms,
} from '../../domain/adjustments/events';
import { parseStockCode } from '../../domain/classes';
import type { Decimal } from '../../domain/decimal';
import { atPath, InputError, quoted } from '../../domain/errors';
import { seriesKey } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import { readActions, saveAction, type StoredAction } from '../../store/adjustments/actions';
import type { App } from '../app';
import { audit } from '../audit';
import type { Desk } from '../book/desk';
import { applyAddedRoots, applyDueActions } from './applying';
import { keepingDoubts } from './doubts';
import { requireAction } from './listing';
import { checkAddedRoots, checkRoots } from './roots';

export interface SettlementPrice {
  readonly series: string;
  readonly price: Decimal;
}

export interface ActionRequest {
  readonly stockCode: string;
  readonly exDate: IsoDate;
  readonly event: CorporateEvent;
  readonly roots: readonly RootChange[];
  readonly settlementPrices?: readonly SettlementPrice[] | null;
}

/** What may become known only after the ex-date. */
export interface Completion {
  readonly roots?: readonly RootChange[] | null;
  readonly spinOff?: EventTerms['spinOff'] | null;
  readonly ratioDate?: IsoDate | null;
  readonly settlementPrices?: readonly SettlementPrice[] | null;
}

/** One whose ex-date has already come is applied at once, as at that date. */
export function announceAction({ book }: App, actor: Actor, request: ActionRequest): Promise<StoredAction> {
  return book.change(actor, async (desk) => store(desk, 'announce', await actionOf(desk, randomUUID(), 1, request)));
}

export function changeAction({ book }: App, actor: Actor, id: string, request: ActionRequest): Promise<StoredAction> {
  return book.change(actor, async (desk) => {
    const { revision, stockCode } = requireOpen(await requireAction(desk.tx, id));
    const changed = await store(desk, 'change', await actionOf(desk, id, revision + 1, request).catch(inInput));
    if (changed.stockCode !== stockCode) await applyDueActions(desk, stockCode);
    return changed;
  });
}

/** Withdrawing it again changes nothing. */
export function withdrawAction({ book }: App, actor: Actor, id: string): Promise<StoredAction> {
  return book.change(actor, async (desk) => {
    const action = await requireAction(desk.tx, id);
    if (action.state === 'WITHDRAWN') return action;
    return store(desk, 'withdraw', { ...requireOpen(action), state: 'WITHDRAWN', problem: null });
  });
}

export function completeAction({ book }: App, actor: Actor, id: string, completion: Completion): Promise<StoredAction> {
  return book.change(actor, async (desk) => {
    const action = await requireAction(desk.tx, id);
    if (action.state === 'WITHDRAWN') throw new InputError('The action was withdrawn.', 'CONFLICT', ['id']);
    const added = await addedRoots(desk, action, completion.roots ?? []).catch(inInput);
    const widened = { ...action, roots: [...action.roots, ...added] };
    const prices = atPath(['input'], () => pricesOf(desk, widened, completion.settlementPrices ?? []));
    const completed = await withRatio(desk, widened, completion).catch(inInput);
    return store(
      desk,
      'complete',
      { ...completed, settlementPrices: { ...action.settlementPrices, ...prices } },
      added,
    );
  });
}

/** One that the action already has is left out, so the call is safe to send twice. */
async function addedRoots(desk: Desk, action: CorporateAction, given: readonly RootChange[]): Promise<RootChange[]> {
  if (given.length === 0) return [];
  if (action.state === 'ANNOUNCED')
    throw new InputError('The action has moved nothing yet. Give its roots by changing it.', 'CONFLICT', ['roots']);
  if (!action.adjusted) throw new InputError('The action calls for no adjustment.', 'CONFLICT', ['roots']);
  const roots = inCapitals(given);
  await checkAddedRoots(desk, action, roots);
  return roots.filter((root) => !hasChange(action, root));
}

function inCapitals(roots: readonly RootChange[]): RootChange[] {
  return roots.map(({ kind, from, to }) => ({ kind, from: from.toUpperCase(), to: to.toUpperCase() }));
}

function inInput(error: unknown): never {
  return atPath(['input'], () => {
    throw error;
  });
}

async function store(
  desk: Desk,
  verb: string,
  action: CorporateAction,
  added: readonly RootChange[] = [],
): Promise<StoredAction> {
  await saveAction(desk.tx, action, desk.stamp);
  audit(desk, `corporateAction.${verb}`, action.id, action);
  await keepingDoubts(desk, async () => {
    if (added.length > 0) await applyAddedRoots(desk, action, added);
    await applyDueActions(desk, action.stockCode);
  });
  return requireAction(desk.tx, action.id);
}

/** One that is still only announced on its ex-date has a problem. It has moved nothing, so it can be mended. */
function requireOpen(action: StoredAction): StoredAction {
  const { state, exDate } = action;
  if (state === 'ANNOUNCED') return action;
  const cause = state === 'WITHDRAWN' ? 'was withdrawn' : `went ex on ${exDate}`;
  throw new InputError(`The action ${cause}, so it can no longer be changed or withdrawn.`, 'CONFLICT', ['id']);
}

async function actionOf(desk: Desk, id: string, revision: number, request: ActionRequest): Promise<CorporateAction> {
  const stockCode = atPath(['stockCode'], () => parseStockCode(request.stockCode));
  const exDate = atPath(['exDate'], () => checkBusinessDay(desk, request.exDate));
  const event = atPath(['event'], () => eventOf(request.event));
  const roots = inCapitals(request.roots);
  const { adjusted, ratio, floor } = atPath(['event'], () =>
    adjustmentOf(event, desk.reference.regime.rulebook.data.adjustments, exDate),
  );
  const settlementPrices = pricesOf(desk, { exDate, roots }, request.settlementPrices ?? []);
  const terms = { stockCode, exDate, event, roots, settlementPrices, adjusted, ratio, floor, ratioDate: null };
  const action: CorporateAction = { id, revision, state: 'ANNOUNCED', problem: null, missingRoots: [], ...terms };
  if (!adjusted) return action;

  for (const other of await othersOf(desk, action)) {
    const moved = other.state !== 'ANNOUNCED' && (other.ratioDate ?? other.exDate) >= exDate;
    if (moved || other.exDate === exDate) {
      const message = `Stock ${stockCode} already has an action on ${other.exDate}. Actions go in order, one a day: give two of one day as their published ratio.`;
      throw new InputError(message, 'CONFLICT', ['exDate']);
    }
  }
  await checkRoots(desk, action);
  return action;
}

async function othersOf({ tx }: Desk, { id, stockCode }: CorporateAction): Promise<CorporateAction[]> {
  const actions = await readActions(tx, { stockCode });
  return actions.filter((other) => other.id !== id && other.adjusted && other.state !== 'WITHDRAWN');
}

function checkBusinessDay({ reference: { regime } }: Desk, date: IsoDate): IsoDate {
  const { rulebook } = regime;
  if (!rulebook.calendar.isBusinessDay(rulebook.requireInHistory(date)))
    throw new InputError(`${date} is not a business day.`);
  return date;
}

function pricesOf(
  { reference: { regime } }: Desk,
  { exDate, roots }: Pick<CorporateAction, 'exDate' | 'roots'>,
  prices: readonly SettlementPrice[],
): CorporateAction['settlementPrices'] {
  const entryOf = ({ series: name, price }: SettlementPrice): [string, string] => {
    const series = regime.rulebook.parseSeries(name, exDate);
    if (series.kind !== 'FUTURES' || !roots.some(({ kind, from }) => kind === 'FUTURES' && from === series.root)) {
      throw new InputError(`${quoted(name)} is not a future that the action moves. Use its name before the ex-date.`);
    }
    return [seriesKey(series), checkPositive(price, 'price').toFixed()];
  };
  return Object.fromEntries(prices.map((price, index) => atPath(['settlementPrices', index], () => entryOf(price))));
}

/** A spin-off's ratio, and the date from which it applies, may be given or mended until the strikes have changed. */
async function withRatio(
  desk: Desk,
  action: CorporateAction,
  { spinOff, ...given }: Completion,
): Promise<CorporateAction> {
  const refuse = (field: string, message: string): InputError => new InputError(message, 'INVALID', [field]);
  if (!spinOff && !given.ratioDate) return action;
  const { rulebook, date: today } = desk.reference.regime;
  if (action.state === 'APPLIED' || (action.ratio && !action.ratioDate)) {
    throw new InputError('The action already has its ratio.', 'CONFLICT', [spinOff ? 'spinOff' : 'ratioDate']);
  }
  if (spinOff && today < action.exDate)
    throw refuse('spinOff', 'Before the ex-date, give the ratio by changing the action.');
  const event = spinOff
    ? { spinOff: { ...spinOff, floor: spinOff.floor ?? action.event.spinOff?.floor } }
    : action.event;
  const { ratio, floor } = adjustmentOf(event, rulebook.data.adjustments, action.exDate);
  if (spinOff && !ratio) throw refuse('spinOff', 'Give both sharePrice and entitlementValue, or else publishedRatio.');

  const earliest = rulebook.calendar.addBusinessDays(action.exDate, 1);
  const tradingDay = rulebook.sessions.tradingDayOf(desk.now, rulebook.data.stocks.session);
  const ratioDate = given.ratioDate ?? action.ratioDate ?? (tradingDay > earliest ? tradingDay : earliest);
  if (atPath(['ratioDate'], () => checkBusinessDay(desk, ratioDate)) < earliest) {
    throw refuse('ratioDate', `The new strikes start after the ex-date, so on ${earliest} or later.`);
  }
  const next = (await othersOf(desk, action)).find(({ exDate }) => exDate > action.exDate && exDate <= ratioDate);
  if (next) throw refuse('ratioDate', `Give a ratioDate before the stock's next action, on ${next.exDate}.`);
  return { ...action, event, ratio, floor, ratioDate, revision: action.revision + 1 };
}
