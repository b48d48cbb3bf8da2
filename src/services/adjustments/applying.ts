import { stepsAhead, type ActionState, type CorporateAction, type Step } from '../../domain/adjustments/action';
import { Lineage, type RootMove } from '../../domain/adjustments/lineage';
import { listedSize } from '../../domain/adjustments/sizes';
import { nominalSize, scaleOf } from '../../domain/adjustments/terms';
import { classFamily, type StockClass } from '../../domain/classes';
import { InputError } from '../../domain/errors';
import type { Rulebook } from '../../domain/rules/rulebook';
import { rootOfKey } from '../../domain/series';
import { compareText } from '../../domain/text';
import { startOfBusinessDate, type IsoDate } from '../../domain/time';
import { readActions, saveAction } from '../../store/adjustments/actions';
import { addLinks, addMoves, readSeriesReserved, readTradedSince } from '../../store/adjustments/lineage';
import { readHeldSeries, readPositions } from '../../store/positions';
import { reopenCloses } from '../../store/reporting/closes';
import { audit } from '../audit';
import type { Desk } from '../book/desk';
import { addClasses } from '../classes';
import { partOf, type JobRun, type Progress } from '../jobs/run';
import { moveReservations } from '../orders/moving';
import { restate, type PositionDifference } from '../positions/restating';
import { Sample } from '../sample';
import { UNFINISHED, type ActionParameters } from './jobs';
import { readAdjustedSeries, requireAction } from './listing';
import { checkRoots, standardClassOf, unlistedRoots } from './roots';

interface Moved {
  readonly series: Sample<{ from: string; to: string; contractSize: string | null }>;
  readonly differences: Sample<PositionDifference>;
  readonly reservations: number;
  /** Roots of the stock that came to be held after the announcement, and so have no temporary root. */
  readonly unmovedRoots: string[];
}

interface StepResult extends Moved {
  readonly action: string;
  readonly stockCode: string;
  readonly date: IsoDate;
  readonly ratio: string | null;
  readonly state: ActionState;
}

/** Takes every step that is due, in order of date. For one action, its stock's earlier steps come first. */
export async function applyActions(desk: Desk, job: JobRun<ActionParameters>): Promise<{ actions: StepResult[] }> {
  const { action: id } = job.parameters;
  const chosen = id === undefined ? null : await requireAction(desk.tx, id);
  const until = horizonOf(chosen, desk.reference.regime.date, job.dryRun);
  const due = (await readActions(desk.tx, { stockCode: chosen?.stockCode, states: UNFINISHED }))
    .flatMap((action) => stepsAhead(action).map((step) => ({ action, step })))
    .filter(({ step }) => step.date <= until)
    .sort((a, b) => compareText(a.step.date, b.step.date));

  const actions: StepResult[] = [];
  for (const [index, { action, step }] of due.entries()) {
    const progress = partOf(job.progress, index / due.length, (index + 1) / due.length);
    const moved = await takeStep(desk, action, step, job.id, progress);
    const { date, leavesState: state } = step;
    await saveAction(desk.tx, { ...action, state }, desk.stamp);
    audit(desk, 'corporateAction.apply', action.id, { date, state, job: job.id });
    actions.push({
      action: action.id,
      stockCode: action.stockCode,
      date,
      ratio: step.ratio?.toFixed() ?? null,
      state,
      ...moved,
    });
  }
  return { actions };
}

function horizonOf(action: CorporateAction | null, today: IsoDate, dryRun: boolean): IsoDate {
  if (action?.state === 'WITHDRAWN') throw new InputError('The action was withdrawn.', 'CONFLICT');
  const next = action && stepsAhead(action)[0]?.date;
  if (!next || next <= today) return today;
  if (dryRun) return next;
  if (action.state !== 'ANNOUNCED') return today;
  throw new InputError(
    `The action goes ex on ${next}, and is applied then. Until then, ask for a dry run.`,
    'CONFLICT',
  );
}

/** The moves go into the ledger, and the positions are then what the ledger comes to, however late the job is. */
async function takeStep(
  desk: Desk,
  action: CorporateAction,
  step: Step,
  jobId: string,
  progress?: Progress,
): Promise<Moved> {
  if (step.roots.length === 0)
    return { series: new Sample(), differences: new Sample(), reservations: 0, unmovedRoots: [] };
  const { tx } = desk;
  if (step.date === action.exDate) await checkRoots(desk, action);
  const moves = await addMoves(tx, action.id, step, jobId);
  await addClasses(desk, temporaryClasses(desk.reference.regime.rulebook, action, step), jobId);

  const roots = moves.map(({ from }) => from);
  const held = (await readHeldSeries(tx)).filter((key) => roots.includes(rootOfKey(key)));
  const touched = [
    ...(await readPositions(tx, { series: held })),
    ...(await readTradedSince(tx, roots, startOfBusinessDate(step.date))),
  ];
  const accounts = [...new Set(touched.map(({ account }) => account))].sort();
  const series = [...new Set(touched.map((position) => position.series))];
  const differences = await restate(desk, { accounts, series, progress }, desk.cause('ADJUSTMENT', jobId));
  const reservations = await carryReservations(desk, moves, startOfBusinessDate(step.date));
  // A day that was closed before a late action came may have netted an old series with the new one of its name.
  await reopenCloses(tx, [], step.date);
  const unmovedRoots = await unlistedRoots(desk, action);
  return { series: await describeSeries(desk, action, moves), differences, reservations, unmovedRoots };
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
