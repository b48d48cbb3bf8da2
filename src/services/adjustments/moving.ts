import type { CorporateAction, Step } from '../../domain/adjustments/action';
import { Lineage, type RootMove } from '../../domain/adjustments/lineage';
import { standardClassOf } from '../../domain/adjustments/roots';
import { listedSize } from '../../domain/adjustments/sizes';
import { nominalSize, scaleOf } from '../../domain/adjustments/terms';
import { classFamily, type StockClass } from '../../domain/classes';
import { InputError, quoted } from '../../domain/errors';
import { addHoldings, FLAT, MAX_CONTRACTS, positionKey, type Holding, type Position } from '../../domain/positions';
import { Rulebook } from '../../domain/rules/rulebook';
import { startOfBusinessDate } from '../../domain/time';
import { readActions } from '../../store/adjustments/actions';
import {
  addLinks,
  addMoves,
  readEnteredBy,
  readSeriesReserved,
  readTradedSince,
} from '../../store/adjustments/lineage';
import { readHeldSeries, readPositions, type PositionId } from '../../store/positions';
import { reopenCloses } from '../../store/reporting/closes';
import type { Desk } from '../book/desk';
import { addClasses } from '../classes';
import type { Progress } from '../jobs/run';
import { moveReservations } from '../orders/moving';
import { restate, type PositionDifference } from '../positions/restating';
import { Sample } from '../sample';
import { doubt } from './doubts';
import { lineageOf } from './lineage';
import { readAdjustedSeries } from './listing';
import { findLeftBehind, readOmissions } from './omissions';
import { checkRoots } from './roots';

/** A step that nothing stands in the way of. */
export interface Plan {
  readonly action: CorporateAction;
  readonly step: Step;
  readonly classes: readonly StockClass[];
  /** What is held in the roots that the step leaves or enters, or has been moved on from them by later actions. */
  readonly positions: readonly PositionId[];
}

export interface Moved {
  readonly series: Sample<{ from: string; to: string; contractSize: string | null }>;
  readonly differences: Sample<PositionDifference>;
  readonly reservations: number;
}

/** Makes every refusal, and writes nothing. A step is taken on the way to a fill, which it must never hold up. */
export async function planStep(desk: Desk, action: CorporateAction, step: Step): Promise<Plan> {
  if (step.roots.length === 0) return { action, step, classes: [], positions: [] };
  if (step.date === action.exDate) {
    await checkNoRatioAwaited(desk, action);
    await checkRoots(desk, action);
  }
  return planMoves(desk, action, step);
}

/** New strikes and sizes are worked out from the old, which an earlier spin-off has yet to settle. */
async function checkNoRatioAwaited({ tx }: Desk, { stockCode, exDate }: CorporateAction): Promise<void> {
  const awaiting = await readActions(tx, { stockCode, states: ['AWAITING_RATIO'] });
  const earlier = awaiting.find((other) => other.exDate < exDate);
  if (earlier) throw new InputError(`It waits for the ratio of the stock's spin-off of ${earlier.exDate}.`, 'CONFLICT');
}

/** For roots that an action is given after its step. Later actions may have moved what they held, so the ledger says. */
export async function planAddedStep(desk: Desk, action: CorporateAction, step: Step): Promise<Plan> {
  const plan = await planMoves(desk, action, step);
  const roots = step.roots.map(({ from }) => from);
  const sources = [...roots, ...(await lineageOf(desk)).rootsBehind(roots)];
  const entered = await readEnteredBy(desk.tx, sources, startOfBusinessDate(step.date));
  return { ...plan, positions: [...plan.positions, ...entered] };
}

async function planMoves(desk: Desk, action: CorporateAction, step: Step): Promise<Plan> {
  const { rulebook } = desk.reference.regime;
  const classes = temporaryClasses(rulebook, action, step);
  const extended = new Rulebook(rulebook.data, [...rulebook.classes, ...classes]);
  for (const terms of classes) extended.checkClassFits(terms);

  const roots = new Set(step.roots.flatMap(({ from, to }) => [from, to]));
  const series = await readHeldSeries(desk.tx, [...roots]);
  const positions = await readPositions(desk.tx, { series });
  checkMerges(positions, step);
  return { action, step, classes, positions };
}

function checkMerges(positions: readonly Position[], { roots, ratio, date }: Step): void {
  const lineage = new Lineage(roots.map((root, id) => ({ ...root, id, ratio, at: startOfBusinessDate(date) })));
  const merged = new Map<string, Holding>();
  for (const position of positions) {
    const key = positionKey({ account: position.account, series: lineage.current(position.series, new Date(0)) });
    const sum = addHoldings(merged.get(key) ?? FLAT, position);
    if (Math.max(sum.long, sum.short) > MAX_CONTRACTS) {
      throw new InputError(
        `Strikes that round to one name would give the account ${quoted(position.account)} more contracts than a position can hold. Check its quantities.`,
      );
    }
    merged.set(key, sum);
  }
}

/** The moves go into the ledger, and the positions are then what the ledger comes to, however late the action came. */
export async function takeStep(desk: Desk, plan: Plan, progress?: Progress): Promise<Moved> {
  const { action, step } = plan;
  if (step.roots.length === 0) return { series: new Sample(), differences: new Sample(), reservations: 0 };
  const { tx } = desk;
  const at = startOfBusinessDate(step.date);
  const moves = await addMoves(tx, action.id, step);
  await addClasses(desk, plan.classes, action.id);
  if (step.date === action.exDate) await doubtLeftBehind(desk, action);

  const roots = moves.map(({ from }) => from);
  const touched = [...plan.positions, ...(await readTradedSince(tx, roots, at))];
  const accounts = [...new Set(touched.map(({ account }) => account))].sort();
  const series = [...new Set(touched.map((position) => position.series))];
  const differences = await restate(desk, { accounts, series, progress }, desk.cause('ADJUSTMENT', action.id));
  const reservations = await carryReservations(desk, moves, at);
  // A day that was closed before a late action came may have netted an old series with the new one of its name.
  await reopenCloses(tx, { from: step.date });
  return { series: await describeSeries(desk, action, moves), differences, reservations };
}

/** A root whose holding has netted to nothing by name passes for one that needs no temporary root. */
async function doubtLeftBehind(desk: Desk, { stockCode, exDate }: CorporateAction): Promise<void> {
  const omissions = (await readOmissions(desk)).filter(
    ({ action }) => action.stockCode === stockCode && action.exDate >= exDate,
  );
  await doubt(desk, await findLeftBehind(desk, omissions));
}

/** Each temporary root shares the limit of its stock's standard class. */
function temporaryClasses(
  rulebook: Rulebook,
  { floor, exDate }: CorporateAction,
  { roots, ratio, date }: Step,
): StockClass[] {
  return roots.flatMap((change) => {
    const { kind, from, to: code } = change;
    const standard = standardClassOf(rulebook, kind, from, date);
    const size = listedSize(rulebook, change, date);
    if (!standard || !size) throw new InputError(`${from} is no longer a ${kind.toLowerCase()} class. Load it again.`);
    const loaded = rulebook.classOn(classFamily({ code, kind }), date);
    if (loaded?.effectiveFrom === date && loaded.adjustedFrom === standard.code) return [];
    const contractSize = ratio ? nominalSize(size, scaleOf(ratio, floor, rulebook.data.adjustments, exDate)) : size;
    const { stockCode, name, code: adjustedFrom } = standard;
    return [{ code, kind, stockCode, contractSize, positionLimit: null, effectiveFrom: date, name, adjustedFrom }];
  });
}

async function carryReservations(desk: Desk, moves: readonly RootMove[], at: Date): Promise<number> {
  const [lineage, eve] = [new Lineage(moves), new Date(at.getTime() - 1)];
  const reserved = await readSeriesReserved(
    desk.tx,
    moves.map(({ from }) => from),
    at,
  );
  const links = reserved.flatMap((series) => lineage.next(series, eve) ?? []);
  await addLinks(desk.tx, links);
  const renamed = links.filter(({ from, to }) => from !== to);
  return moveReservations(desk, new Map(renamed.map(({ from, to }) => [from, to])), at);
}

async function describeSeries(
  { tx, reference: { regime } }: Desk,
  { stockCode }: CorporateAction,
  moves: readonly RootMove[],
): Promise<Moved['series']> {
  const sample: Moved['series'] = new Sample();
  for (const { move, from, to, newContractSize } of await readAdjustedSeries(tx, regime.rulebook, stockCode)) {
    if (!moves.some(({ id }) => id === move.id)) continue;
    const contractSize = newContractSize?.toFixed() ?? null;
    sample.add({ from: regime.profile(from).name, to: regime.profile(to).name, contractSize });
  }
  return sample;
}
