import type { Execution } from '../fills';
import type { LimitSchedule } from '../limits/schedule';
import { ExposureSheet, type Counting, type SheetEntry } from '../limits/sheet';
import { isFullyReportable } from '../limits/usage';
import { entryOf } from '../maps';
import { isKeptGross, type Structure } from '../parties';
import { applyTrade, FLAT, type Position } from '../positions';
import type { SeriesKey } from '../series';

export const partyFamilyKey = (party: string, family: string): string => `${family} ${party}`;

/** Some accounts' positions, as a file gave them for one instant. */
export type Restatement = ReadonlyMap<string, readonly Position[]>;

/** Goes through one trading day in the order that things happened, to find whom the 60% rule caught at any time. */
export class DayReplay {
  /** By `partyFamilyKey`. */
  readonly caught = new Set<string>();
  private readonly held = new Map<string, Map<SeriesKey, Position>>();
  private sheet = new ExposureSheet();
  private counting: Counting;

  /** Only `parties` are judged, so only they need all their accounts. */
  constructor(
    opening: readonly Position[],
    private schedule: LimitSchedule,
    private readonly structure: Structure,
    private readonly parties: ReadonlySet<string>,
  ) {
    this.counting = { regime: schedule.regime, structure };
    for (const position of opening) this.positionsOf(position.account).set(position.series, position);
    this.turnTo(schedule);
  }

  /** A new date's deltas and limits have come in, or series have expired. */
  turnTo(schedule: LimitSchedule): void {
    this.schedule = schedule;
    this.counting = { regime: schedule.regime, structure: this.structure };
    this.sheet = ExposureSheet.of(
      [...this.held.values()].flatMap((positions) => [...positions.values()]),
      this.counting,
    );
    this.judge(this.sheet);
  }

  trade(execution: Execution): void {
    const { account, series } = execution;
    const before = this.positionsOf(account).get(series) ?? FLAT;
    const after = { account, series, ...applyTrade(before, execution, isKeptGross(this.structure.account(account))) };
    this.positionsOf(account).set(series, after);
    this.sheet.move(after, before, this.counting);
    for (const { line } of this.schedule.regime.profile(series).terms) {
      this.judge(this.structure.partiesAbove(account).flatMap((party) => this.sheet.find(party, line) ?? []));
    }
  }

  /** The accounts change as one, since one may hedge another. */
  restate(accounts: Restatement): void {
    for (const [account, positions] of accounts) {
      for (const position of this.positionsOf(account).values()) this.sheet.remove(position, this.counting);
      for (const position of positions) this.sheet.add(position, this.counting);
      this.held.set(account, new Map(positions.map((position) => [position.series, position])));
    }
    const parties = new Set([...accounts.keys()].flatMap((account) => this.structure.partiesAbove(account)));
    for (const party of parties) this.judge(this.sheet.entriesOf(party));
  }

  private positionsOf(account: string): Map<SeriesKey, Position> {
    return entryOf(this.held, account, () => new Map<SeriesKey, Position>());
  }

  private judge(entries: Iterable<SheetEntry>): void {
    for (const entry of entries) {
      if (this.parties.has(entry.party) && isFullyReportable(entry, this.schedule)) {
        this.caught.add(partyFamilyKey(entry.party, entry.line.family));
      }
    }
  }
}
