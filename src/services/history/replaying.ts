import { setImmediate } from 'node:timers/promises';
import { deltasOn } from '../../domain/deltas';
import { InputError } from '../../domain/errors';
import { Chronicle, type Happening, type PastDay } from '../../domain/history/chronicle';
import { Holdings } from '../../domain/history/holdings';
import { StructureHistory } from '../../domain/history/structure';
import type { LimitSchedule } from '../../domain/limits/schedule';
import { ExposureSheet, type Counting } from '../../domain/limits/sheet';
import { isKeptGross } from '../../domain/parties';
import { Regime } from '../../domain/regime';
import { businessDateOf } from '../../domain/time';
import { grouped } from '../../domain/wording';
import type { Transaction } from '../../store/database';
import { readDeltas, readDeltasDated } from '../../store/deltas';
import type { Period } from '../../store/history/happenings';
import { readStructure, readStructureHistory } from '../../store/parties';
import { chunksOf } from '../../store/sql';
import { loadSchedule, type Reference } from '../book/reference';
import { readNetted } from '../limits/netted';
import { positionsAsAt } from './as-at';
import { timeline, type Entry } from './timeline';

export interface ReplayExtent {
  readonly period: Period;
  /** Null for all. */
  readonly parties: readonly string[] | null;
  readonly family?: string | null;
  readonly underCurrentStructure?: boolean | null;
}

/** A replay holds its positions in memory, and counts them again for each date. */
const MAX_ACCOUNTS_OF_SEVERAL_PARTIES = 10_000;
const ACCOUNTS_PER_TURN_OF_THE_LOOP = 500;

const justBefore = (instant: Date): Date => new Date(instant.getTime() - 1);

export async function structuresFor(tx: Transaction, extent: ReplayExtent): Promise<StructureHistory> {
  return extent.underCurrentStructure ? StructureHistory.of(await readStructure(tx)) : readStructureHistory(tx);
}

/** A replay that is small enough for a caller to wait for. */
export async function* replayDays(
  tx: Transaction,
  current: Reference,
  extent: ReplayExtent,
): AsyncGenerator<PastDay[]> {
  const { parties } = extent;
  const whole = await structuresFor(tx, extent);
  const structures = parties ? whole.beneath(parties) : whole;
  if (parties?.length !== 1 && structures.accounts.length > MAX_ACCOUNTS_OF_SEVERAL_PARTIES) {
    const message = `The history of more than ${grouped(MAX_ACCOUNTS_OF_SEVERAL_PARTIES)} accounts is too long to wait for. Name a party, or run the job BREACH_HISTORY.`;
    throw new InputError(message, 'INVALID', ['party']);
  }
  yield* replayUnder(tx, current, structures, extent);
}

/** Lives through a period again with all that is now known, and gives each date's usages as it ends. */
export async function* replayUnder(
  tx: Transaction,
  current: Reference,
  structures: StructureHistory,
  { period, parties, family }: ReplayExtent,
): AsyncGenerator<PastDay[]> {
  const { accounts } = structures;
  const { rulebook } = current.regime;
  const regime = new Regime(rulebook, await readDeltas(tx, businessDateOf(period.start)), period.start);
  const watched = parties && new Set(parties);
  const chronicle = new Chronicle(
    ({ party, line }) => (watched?.has(party) ?? true) && (family == null || line.family === family),
  );
  const replay = new Replay(tx, structures, chronicle, await loadSchedule(tx, regime, period.start));
  await replay.begin();
  const structureChanges = structures.changes;
  for await (const entry of timeline(tx, {
    period,
    parties,
    accounts,
    sessions: rulebook.sessions,
    structureChanges,
  })) {
    if (entry.cause.type === 'NEW_DAY') yield replay.endDay();
    await replay.take(entry);
  }
  yield replay.endDay();
}

class Replay {
  private readonly holdings = new Holdings();
  private counting: Counting;

  constructor(
    private readonly tx: Transaction,
    private readonly structures: StructureHistory,
    private readonly chronicle: Chronicle,
    private schedule: LimitSchedule,
  ) {
    this.counting = { regime: schedule.regime, structure: structures.at(schedule.regime.at) };
  }

  async begin(): Promise<void> {
    const { at } = this.counting.regime;
    await this.restate(await this.reread(this.structures.accounts, justBefore(at)), at, null);
  }

  endDay(): PastDay[] {
    return this.chronicle.endDay(this.counting.regime.date);
  }

  async take(entry: Entry): Promise<void> {
    switch (entry.kind) {
      case 'FILL':
        return this.chronicle.post(this.holdings.trade(entry.execution, this.counting), this.schedule, entry);
      case 'SNAPSHOT':
        return this.chronicle.post(await this.reread(entry.accounts, entry.at), this.schedule, entry);
      case 'SETTINGS':
        this.schedule = await loadSchedule(this.tx, this.counting.regime, entry.at);
        return this.recount(entry);
      case 'STRUCTURE':
        return this.restructure(entry);
      case 'TURN':
        return this.turn(entry);
    }
  }

  private async turn(happening: Happening): Promise<void> {
    const { rulebook, deltas, date } = this.counting.regime;
    const next = businessDateOf(happening.at);
    const fresh = next === date ? [] : await readDeltasDated(this.tx, date, next);
    const table = fresh.length > 0 ? deltasOn([...deltas.values(), ...fresh], next) : deltas;
    const regime = new Regime(rulebook, table, happening.at);
    this.counting = { ...this.counting, regime };
    this.schedule = this.schedule.under(regime);
    if (this.holdings.passExpiries(happening.at) || next !== date) await this.recount(happening);
  }

  /** The fills of an account that turns out to be kept gross come to other positions, and the reverse. */
  private async restructure(happening: Happening): Promise<void> {
    const [before, structure] = [this.counting.structure, this.structures.at(happening.at)];
    this.counting = { ...this.counting, structure };
    const rekept = this.structures.accounts.filter(
      (code) => isKeptGross(before.account(code)) !== isKeptGross(structure.account(code)),
    );
    await this.reread(rekept, justBefore(happening.at));
    await this.recount(happening);
  }

  /** Sets some accounts to what the ledger gives for an instant, and gives the change in the exposures. */
  private async reread(accounts: readonly string[], instant: Date): Promise<ExposureSheet> {
    const { holdings, counting } = this;
    const changes = new ExposureSheet();
    await inTurns(accounts, (account) => holdings.clear(account, counting, changes));
    for await (const positions of positionsAsAt(this.tx, counting, instant, accounts)) {
      for (const position of positions) holdings.add(position, counting, changes);
    }
    return changes;
  }

  private async recount(happening: Happening): Promise<void> {
    const exposures = new ExposureSheet();
    await inTurns(this.holdings.accounts, (account) => this.holdings.count(account, this.counting, exposures));
    await this.restate(exposures, happening.at, happening);
  }

  private async restate(exposures: ExposureSheet, at: Date, happening: Happening | null): Promise<void> {
    const { tx, schedule, counting, structures } = this;
    const netted = await readNetted(tx, schedule, { accounts: structures.accounts, asAt: justBefore(at) });
    for (const position of netted) exposures.add(position, counting);
    this.chronicle.restate(exposures, schedule, at, happening);
  }
}

/** Lets other requests through between chunks. */
async function inTurns(accounts: readonly string[], work: (account: string) => void): Promise<void> {
  for (const some of chunksOf(accounts, ACCOUNTS_PER_TURN_OF_THE_LOOP)) {
    for (const account of some) work(account);
    await setImmediate();
  }
}
