import {
  problemOf,
  stepsAhead,
  stepsTaken,
  UNFINISHED,
  type CorporateAction,
  type RootChange,
  type Step,
} from '../../domain/adjustments/action';
import { InputError } from '../../domain/errors';
import { compareText } from '../../domain/text';
import type { IsoDate } from '../../domain/time';
import { addStepResult, readActions, readStepResults, saveProblem, saveState } from '../../store/adjustments/actions';
import { audit } from '../audit';
import type { Desk } from '../book/desk';
import { partOf, type JobRun, type Progress } from '../jobs/run';
import { keepingDoubts } from './doubts';
import type { ActionParameters } from './jobs';
import { requireAction } from './listing';
import { planAddedStep, planStep, takeStep, type Plan } from './moving';
import { reviewMissing } from './omissions';

interface DueStep {
  readonly action: CorporateAction;
  readonly step: Step;
}

async function stepsUntil({ tx }: Desk, until: IsoDate, stockCode?: string): Promise<DueStep[]> {
  return (await readActions(tx, { stockCode, states: UNFINISHED }))
    .flatMap((action) => stepsAhead(action).map((step) => ({ action, step })))
    .filter(({ step }) => step.date <= until)
    .sort((a, b) => compareText(a.step.date, b.step.date));
}

/**
 * Takes the steps that are due, and refuses nothing: an action that cannot be applied keeps the cause as its problem,
 * and holds up its stock's later ones. Naming a stock tries those of its actions again.
 */
export function applyDueActions(desk: Desk, stockCode?: string): Promise<void> {
  return keepingDoubts(desk, () => takeDueSteps(desk, stockCode));
}

async function takeDueSteps(desk: Desk, stockCode?: string): Promise<void> {
  const heldUp = new Map<string, CorporateAction>();
  for (const { action, step } of await stepsUntil(desk, desk.reference.regime.date, stockCode)) {
    const earlier = heldUp.get(action.stockCode);
    if (earlier === action) continue;
    const outcome = earlier
      ? `It waits for the stock's action of ${earlier.exDate}.`
      : ((stockCode === undefined ? action.problem : null) ?? (await planStep(desk, action, step).catch(asProblem)));
    if (typeof outcome === 'string') {
      heldUp.set(action.stockCode, earlier ?? action);
      await saveProblem(desk.tx, action.id, outcome);
    } else await apply(desk, outcome);
  }
}

/** Takes more roots through the steps that an action has already taken, as at the dates of those. */
export async function applyAddedRoots(
  desk: Desk,
  action: CorporateAction,
  added: readonly RootChange[],
): Promise<void> {
  for (const step of stepsTaken(action, added)) await takeAndKeep(desk, await planAddedStep(desk, action, step));
  await reviewMissing(desk, action.stockCode);
}

function asProblem(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

/**
 * Opening the book has taken the steps that were due, and the job reports those too. What is left to it is a dry run
 * of a step to come, another try at one that had a problem, and another look at the roots that are missing. For one
 * action, its stock's earlier steps come first.
 */
export function runActions(desk: Desk, job: JobRun<ActionParameters>): Promise<{ actions: object[] }> {
  return keepingDoubts(desk, () => tryActions(desk, job));
}

async function tryActions(desk: Desk, job: JobRun<ActionParameters>): Promise<{ actions: object[] }> {
  const { action: id } = job.parameters;
  const { date: today } = desk.reference.regime;
  const chosen = id === undefined ? null : await requireAction(desk.tx, id);
  const due = await stepsUntil(desk, horizonOf(chosen, today, job.dryRun), chosen?.stockCode);

  const actions = await readStepResults(desk.tx, chosen ? { id: chosen.id } : { date: today });
  for (const [index, { action, step }] of due.entries()) {
    const progress = partOf(job.progress, index / due.length, (index + 1) / due.length);
    actions.push(await apply(desk, await planStep(desk, action, step), progress));
  }
  // To fail would undo what was just done.
  const madeProgress = (await reviewMissing(desk, chosen?.stockCode)) || due.length > 0;
  const problem = chosen && !madeProgress ? problemOf(await requireAction(desk.tx, chosen.id)) : null;
  if (problem !== null) throw new InputError(problem, 'CONFLICT');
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

/** The state comes first, so that a spin-off which is already late for its ratio is in doubt as it moves. */
async function apply(desk: Desk, plan: Plan, progress?: Progress): Promise<object> {
  await saveState(desk.tx, plan.action.id, plan.step.leavesState);
  return takeAndKeep(desk, plan, progress);
}

async function takeAndKeep(desk: Desk, plan: Plan, progress?: Progress): Promise<object> {
  const { id, stockCode } = plan.action;
  const { date, ratio, leavesState: state } = plan.step;
  const moved = await takeStep(desk, plan, progress);
  const result = { action: id, stockCode, date, ratio: ratio?.toFixed() ?? null, state, ...moved };
  await addStepResult(desk.tx, id, result);
  audit(desk, 'corporateAction.apply', id, { date, state });
  return result;
}
