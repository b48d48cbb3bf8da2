import type { Fixed } from '../fixed';
import { worstOf, type UsageDay } from '../limits/days';
import { LIMIT_BASES, type LimitBasis, type Line } from '../limits/lines';
import { reachOf, Tally } from '../limits/tally';
import { usagesOf, type Usage } from '../limits/usage';
import type { IsoDate } from '../time';
import { causeOf, type ProjectedCause } from './causes';
import type { Horizon, Step, Turn } from './horizon';

/** What one turn adds to one line: from the positions held, and from options that become futures. */
export interface Change {
  held?: Tally;
  exercised?: Tally;
}

export interface LineAhead {
  readonly party: string;
  readonly line: Line;
  readonly opening: Tally | undefined;
  readonly changes: ReadonlyMap<Turn, Change>;
}

/** How a line stands from one turn until the next that changes it. */
interface Stage {
  /** Null for now. */
  readonly turn: Turn | null;
  readonly step: Step;
  readonly tally: Tally;
  readonly usages: readonly Usage[];
}

/** The first breach that lies ahead of one limit. */
export interface ProjectedBreach extends ProjectedCause {
  readonly usage: Usage;
  readonly date: IsoDate;
  readonly at: Date;
  /** False if it depends on a missing delta. */
  readonly certain: boolean;
  /** The exposure to shed so as to be within the limit then, whatever a missing delta turns out to be. */
  readonly unwind: Fixed;
  /** The same, at its greatest over the days ahead. */
  readonly peakUnwind: Fixed;
  /** The last trading day on which to act. */
  readonly unwindBy: IsoDate;
}

/** One party's limit on one line, over the days ahead. */
export interface Outlook extends Pick<Usage, 'party' | 'line' | 'basis'> {
  readonly worst: Usage;
  readonly breach: ProjectedBreach | null;
  readonly stages: readonly Stage[];
}

const excessOf = ({ tally, limit }: Usage): Fixed => (limit === null ? 0n : reachOf(tally.range) - limit);
const usageIn = (stage: Stage | undefined, basis: LimitBasis): Usage | undefined =>
  stage?.usages.find((usage) => usage.basis === basis);

export function outlooksOf(ahead: LineAhead, horizon: Horizon): Outlook[] {
  const { party, line } = ahead;
  const stages = stagesOf(ahead, horizon);
  return LIMIT_BASES.flatMap((basis) => {
    const usages = stages.map((stage) => usageIn(stage, basis)).filter((usage) => usage !== undefined);
    if (usages.length === 0) return [];
    const over = usages.filter((usage) => excessOf(usage) > 0n);
    const first = over.find(({ status }) => status === 'BREACH') ?? over[0];
    const breach = first ? breachOf(first, over, stages, ahead) : null;
    return [{ party, line, basis, worst: worstOf(usages), breach, stages }];
  });
}

function stagesOf({ party, line, opening = new Tally(), changes }: LineAhead, horizon: Horizon): Stage[] {
  const stageOf = (turn: Turn | null, tally: Tally): Stage => {
    const step = turn?.after ?? horizon.start;
    return { turn, step, tally, usages: usagesOf({ party, line, tally }, step.schedule) };
  };
  const stages = [stageOf(null, opening)];
  const turns = new Set([...changes.keys(), ...horizon.limitTurns(party, line)]);
  let tally = opening;
  for (const turn of [...turns].sort((a, b) => a.index - b.index)) {
    const { held, exercised } = changes.get(turn) ?? {};
    tally = Tally.sum(tally, held, exercised);
    stages.push(stageOf(turn, tally));
  }
  return stages;
}

function breachOf(usage: Usage, over: readonly Usage[], stages: readonly Stage[], ahead: LineAhead): ProjectedBreach {
  const index = stages.findIndex(({ usages }) => usages.includes(usage));
  const { turn, step } = stages[index] as Stage;
  const { rulebook, date, at } = step.regime;
  const session = rulebook.sessionOf(usage.line.family);
  const startsDate = turn !== null && turn.before.regime.date !== date;
  const lastChance = startsDate ? rulebook.sessions.adjacentTradingDay(date, -1, session) : date;
  const today = (stages[0] as Stage).step.regime.date;
  return {
    ...causeOf(usage, turn && { turn, earlier: (stages[index - 1] as Stage).tally, ...ahead.changes.get(turn) }),
    usage,
    date,
    at,
    certain: usage.status === 'BREACH',
    unwind: excessOf(usage),
    peakUnwind: over.map(excessOf).reduce((a, b) => (b > a ? b : a)),
    unwindBy: lastChance < today ? today : lastChance,
  };
}

/** The figures of each of the horizon's dates on which the limit applies. */
export function daysOf({ stages, basis }: Outlook, { dates }: Horizon): UsageDay[] {
  return dates.flatMap((date) => {
    const begun = stages.filter(({ step }) => step.regime.date <= date);
    const atStart = begun.findLastIndex(({ turn }) => turn === null || turn.before.regime.date < date);
    const usages = begun.slice(atStart).flatMap((stage) => usageIn(stage, basis) ?? []);
    const end = usages.at(-1);
    return end ? [{ date, worst: worstOf(usages), end }] : [];
  });
}
