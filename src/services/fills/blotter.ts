import type { Lineage } from '../../domain/adjustments/lineage';
import { currentSeries, replay, type Execution, type Fill, type Ledger } from '../../domain/fills';
import { postingOf } from '../../domain/limits/tally';
import { entryOf, groupBy } from '../../domain/maps';
import { isKeptGross, type Structure } from '../../domain/parties';
import {
  applyTrade,
  checkHolding,
  closesMoreThanHeld,
  FLAT,
  positionKey,
  type Holding,
  type Position,
} from '../../domain/positions';
import { readLastExecutions } from '../../store/fills';
import type { Addressed, Rewrite } from '../../store/kept-table';
import { readLedger } from '../../store/ledger';
import { findPositions, savePositions, type PositionId } from '../../store/positions';
import { inBackground } from '../../store/sql';
import { findUsages, type PartyFamily, type StoredUsage } from '../../store/usages';
import { keepLinks, lineageOf } from '../adjustments/lineage';
import type { Desk } from '../book/desk';
import { monitorOf, saveMonitor } from '../limits/posting';

/** One position's ledger, kept at hand because a fill in the batch belongs in the middle of it. */
interface History extends Ledger {
  readonly executions: Execution[];
}

/** What one fill did to its position. */
interface Step {
  readonly fill: Fill;
  readonly before: Holding;
  readonly after: Position;
}

/**
 * The positions and exposures that a batch of fills touches: read once, moved fill by fill, and written once.
 * Positions move while PostgreSQL reads the exposures, and exposures move while it stores the positions.
 */
export class Blotter {
  private readonly moved = new Map<string, Rewrite<Position>>();
  private readonly steps: Step[] = [];

  private constructor(
    private readonly desk: Desk,
    private readonly lineage: Lineage,
    private readonly stored: ReadonlyMap<string, Addressed<Position>>,
    private readonly histories: ReadonlyMap<string, History>,
    private readonly kept: Promise<StoredUsage[]>,
  ) {}

  /** The lock on the fills' families must have been asked for. */
  static async open(desk: Desk, fills: readonly Fill[]): Promise<Blotter> {
    const lineage = await lineageOf(desk);
    const ids = lineage.isEmpty ? fills : fills.map((fill) => positionOf(fill, lineage));
    const found = inBackground(Promise.all([findPositions(desk.tx, ids), historiesOfLateFills(desk, fills, lineage)]));
    const kept = inBackground(findUsages(desk.tx, partyFamiliesOf(desk, ids)));
    const [positions, histories] = await found;
    const stored = new Map(positions.map((position) => [positionKey(position), position]));
    return new Blotter(desk, lineage, stored, histories, kept);
  }

  /** Changes nothing if it refuses the fill. */
  apply(fill: Fill): void {
    const { structure } = this.desk.reference;
    const { account, series } = positionOf(fill, this.lineage);
    const key = positionKey({ account, series });
    const stored = this.stored.get(key);
    const before = this.moved.get(key)?.row ?? stored ?? FLAT;
    const history = this.histories.get(key);
    const keptGross = isKeptGross(structure.account(account));

    const { long, short } = checkHolding(
      history
        ? (replay({ ...history, executions: [...history.executions, fill] }, structure).get(key) ?? FLAT)
        : applyTrade(before, fill, keptGross),
    );
    if (keptGross && closesMoreThanHeld(history ? heldAt(fill, history, structure) : before, fill)) {
      fill.flags.push('CLOSED_MORE_THAN_HELD');
    }
    if (series !== fill.series) fill.flags.push('BEFORE_ADJUSTMENT');
    history?.executions.push(fill);

    const after = { account, series, long, short };
    this.moved.set(key, { row: after, address: stored?.address });
    this.steps.push({ fill, before, after });
  }

  async save(): Promise<void> {
    const { desk, moved, histories } = this;
    await Promise.all([
      savePositions(desk.tx, [...moved.values()]),
      this.postSteps(),
      keepLinks(desk, ...histories.values()),
    ]);
  }

  private async postSteps(): Promise<void> {
    const { regime, structure } = this.desk.reference;
    const monitor = monitorOf(this.desk, await this.kept);
    for (const { fill, before, after } of this.steps) {
      const cause = { type: 'FILL', reference: fill.id, by: fill.recordedBy } as const;
      for (const term of regime.profile(after.series).terms) {
        const posting = postingOf(term, after, before);
        if (posting.amount === 0n && posting.positions === 0) continue;
        for (const party of structure.partiesAbove(fill.account)) {
          monitor.update(monitor.lineOf(party, term.line), cause, (tally) => tally.post(posting));
        }
      }
    }
    await saveMonitor(this.desk, monitor);
  }
}

function partyFamiliesOf({ reference }: Desk, positions: readonly PositionId[]): PartyFamily[] {
  const parties = new Map<string, Set<string>>();
  for (const { account, series } of positions) {
    const ofFamily = entryOf(parties, reference.regime.profile(series).product.family, () => new Set<string>());
    for (const party of reference.structure.partiesAbove(account)) ofFamily.add(party);
  }
  return [...parties].flatMap(([family, codes]) => [...codes].map((party) => ({ party, family })));
}

/** The position that a fill moves: one from before an ex-date counts in the adjusted series. */
function positionOf({ account, series, executedAt }: Fill, lineage: Lineage): PositionId {
  return { account, series: lineage.current(series, executedAt) };
}

/**
 * The histories of the positions that a fill cannot simply be added to, because an adjustment has come since it or a
 * later fill has. In an account kept net the order of fills makes no difference.
 */
async function historiesOfLateFills(
  { tx, reference }: Desk,
  fills: readonly Fill[],
  lineage: Lineage,
): Promise<Map<string, History>> {
  const gross = fills.filter(({ account }) => isKeptGross(reference.structure.account(account)));
  const lastTimes = await readLastExecutions(tx, gross);
  const overtaken = gross.filter((fill) => {
    const last = lastTimes.get(positionKey(fill));
    if (last && fill.executedAt < last) return true;
    lastTimes.set(positionKey(fill), fill.executedAt);
    return false;
  });
  const adjusted = lineage.isEmpty ? [] : fills.filter(({ series, executedAt }) => lineage.next(series, executedAt));
  const late = [...overtaken, ...adjusted].map((fill) => positionOf(fill, lineage));
  if (late.length === 0) return new Map();

  const accounts = [...new Set(late.map(({ account }) => account))];
  const ledger = await readLedger(tx, { accounts, series: late.map(({ series }) => series) });
  const keyOf = (entry: Position | Execution): string =>
    positionKey({ account: entry.account, series: currentSeries(entry, ledger) });
  const [opening, executions] = [groupBy(ledger.opening, keyOf), groupBy(ledger.executions, keyOf)];
  return new Map(
    late
      .map(positionKey)
      .map((key) => [key, { ...ledger, opening: opening.get(key) ?? [], executions: executions.get(key) ?? [] }]),
  );
}

/** What the fill's account held, in the series that it names, when it was executed. */
function heldAt(fill: Fill, history: History, structure: Structure): Holding {
  const executions = history.executions.filter(({ executedAt }) => executedAt <= fill.executedAt);
  const lineage = history.lineage.until(fill.executedAt);
  return replay({ ...history, executions, lineage }, structure).get(positionKey(fill)) ?? FLAT;
}
