import type { Execution } from '../fills';
import { ExposureSheet, type Counting } from '../limits/sheet';
import { entryOf } from '../maps';
import { isKeptGross } from '../parties';
import { applyTrade, FLAT, isFlat, type Position } from '../positions';
import type { SeriesKey } from '../series';

/** Some accounts' positions as they move through the past. Each move gives what it does to the exposures. */
export class Holdings {
  private readonly byAccount = new Map<string, Map<SeriesKey, Position>>();
  /** In epoch milliseconds. */
  private readonly expiries = new Set<number>();

  get accounts(): string[] {
    return [...this.byAccount.keys()];
  }

  /** One step of `replay`. Whatever else moves a position is read from the ledger. */
  trade(execution: Execution, counting: Counting): ExposureSheet {
    const { account, series } = execution;
    const before = this.heldBy(account).get(series) ?? FLAT;
    const after = {
      account,
      series,
      ...applyTrade(before, execution, isKeptGross(counting.structure.account(account))),
    };
    this.hold(after, counting);
    const changes = new ExposureSheet();
    changes.move(after, before, counting);
    return changes;
  }

  clear(account: string, counting: Counting, changes: ExposureSheet): void {
    for (const position of this.heldBy(account).values()) changes.remove(position, counting);
    this.byAccount.delete(account);
  }

  add(position: Position, counting: Counting, changes: ExposureSheet): void {
    this.hold(position, counting);
    changes.add(position, counting);
  }

  /** Adds an account's positions to a sheet, and forgets those that are flat or have expired. */
  count(account: string, counting: Counting, exposures: ExposureSheet): void {
    const held = this.heldBy(account);
    for (const position of held.values()) {
      if (isFlat(position) || counting.regime.profile(position.series).expired) held.delete(position.series);
      else exposures.add(position, counting);
    }
  }

  /** Whether anything that was held has expired by an instant, since this was last asked. */
  passExpiries(instant: Date): boolean {
    const passed = [...this.expiries].filter((close) => close <= instant.getTime());
    for (const close of passed) this.expiries.delete(close);
    return passed.length > 0;
  }

  private hold(position: Position, { regime }: Counting): void {
    this.heldBy(position.account).set(position.series, position);
    const { expiry } = regime.profile(position.series);
    if (expiry) this.expiries.add(expiry.close.getTime());
  }

  private heldBy(account: string): Map<SeriesKey, Position> {
    return entryOf(this.byAccount, account, () => new Map<SeriesKey, Position>());
  }
}
