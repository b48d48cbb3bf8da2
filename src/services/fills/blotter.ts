import { replay, type Execution, type Fill } from '../../domain/fills';
import type { KeptUsage } from '../../domain/limits/monitor';
import { postingOf } from '../../domain/limits/tally';
import { entryOf, groupBy } from '../../domain/maps';
import { isKeptGross } from '../../domain/parties';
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
import { readLedger } from '../../store/ledger';
import { findPositions, savePositions } from '../../store/positions';
import { inBackground } from '../../store/sql';
import { findUsages, type PartyFamily } from '../../store/usages';
import type { Desk } from '../book/desk';
import { monitorOf, saveMonitor } from '../limits/posting';

/** One position's ledger, kept at hand because a fill in the batch belongs in the middle of it. */
interface History {
  readonly opening: Position[];
  readonly executions: Execution[];
}

/** What one fill did to its position. */
interface Step {
  readonly fill: Fill;
  readonly before: Holding;
  readonly after: Holding;
}

/**
 * The positions and exposures that a batch of fills touches: read once, moved fill by fill, and written once.
 * Positions move while PostgreSQL reads the exposures, and exposures move while it stores the positions.
 */
export class Blotter {
  private readonly moved = new Map<string, Position>();
  private readonly steps: Step[] = [];

  private constructor(
    private readonly desk: Desk,
    private readonly held: Map<string, Position>,
    private readonly histories: ReadonlyMap<string, History>,
    private readonly kept: Promise<KeptUsage[]>,
  ) {}

  /** The lock on the fills' families must have been asked for. */
  static async open(desk: Desk, fills: readonly Fill[]): Promise<Blotter> {
    const found = inBackground(Promise.all([findPositions(desk.tx, fills), historiesOfLateFills(desk, fills)]));
    const kept = inBackground(findUsages(desk.tx, partyFamiliesOf(desk, fills)));
    const [held, histories] = await found;
    return new Blotter(desk, new Map(held.map((position) => [positionKey(position), position])), histories, kept);
  }

  /** Changes nothing if it refuses the fill. */
  apply(fill: Fill): void {
    const { structure } = this.desk.reference;
    const key = positionKey(fill);
    const before = this.held.get(key) ?? FLAT;
    const history = this.histories.get(key);
    const keptGross = isKeptGross(structure.account(fill.account));
    const replayed = (executions: readonly Execution[]): Holding =>
      replay({ opening: history?.opening ?? [], executions }, structure).get(key) ?? FLAT;

    const { long, short } = checkHolding(
      history ? replayed([...history.executions, fill]) : applyTrade(before, fill, keptGross),
    );
    const heldThen = history
      ? replayed(history.executions.filter(({ executedAt }) => executedAt <= fill.executedAt))
      : before;
    if (keptGross && closesMoreThanHeld(heldThen, fill)) fill.flags.push('CLOSED_MORE_THAN_HELD');
    history?.executions.push(fill);

    const after = { account: fill.account, series: fill.series, long, short };
    this.held.set(key, after);
    this.moved.set(key, after);
    this.steps.push({ fill, before, after });
  }

  async save(): Promise<void> {
    await Promise.all([savePositions(this.desk.tx, [...this.moved.values()]), this.postSteps()]);
  }

  private async postSteps(): Promise<void> {
    const { regime, structure } = this.desk.reference;
    const monitor = monitorOf(this.desk, await this.kept);
    for (const { fill, before, after } of this.steps) {
      const cause = { type: 'FILL', reference: fill.id, by: fill.recordedBy } as const;
      for (const term of regime.profile(fill.series).terms) {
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

function partyFamiliesOf({ reference }: Desk, fills: readonly Fill[]): PartyFamily[] {
  const parties = new Map<string, Set<string>>();
  for (const { account, series } of fills) {
    const ofFamily = entryOf(parties, reference.regime.profile(series).product.family, () => new Set<string>());
    for (const party of reference.structure.partiesAbove(account)) ofFamily.add(party);
  }
  return [...parties].flatMap(([family, codes]) => [...codes].map((party) => ({ party, family })));
}

/** In an account kept net the order of fills makes no difference, so only those kept gross can be late. */
async function historiesOfLateFills({ tx, reference }: Desk, fills: readonly Fill[]): Promise<Map<string, History>> {
  const gross = fills.filter(({ account }) => isKeptGross(reference.structure.account(account)));
  const lastTimes = await readLastExecutions(tx, gross);
  const late = gross.filter((fill) => {
    const last = lastTimes.get(positionKey(fill));
    if (last && fill.executedAt < last) return true;
    lastTimes.set(positionKey(fill), fill.executedAt);
    return false;
  });
  if (late.length === 0) return new Map();

  const accounts = [...new Set(late.map(({ account }) => account))];
  const ledger = await readLedger(tx, { accounts, series: late.map(({ series }) => series) });
  const [opening, executions] = [groupBy(ledger.opening, positionKey), groupBy(ledger.executions, positionKey)];
  return new Map(
    late
      .map(positionKey)
      .map((key) => [key, { opening: opening.get(key) ?? [], executions: executions.get(key) ?? [] }]),
  );
}
