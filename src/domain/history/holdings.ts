import type { Execution } from '../fills';
import { ExposureSheet, type Counting } from '../limits/sheet';
import { entryOf } from '../maps';
import { isKeptGross } from '../parties';
import { applyTrade, FLAT, isFlat, type Position } from '../positions';
import type { Regime } from '../regime';
import type { SeriesKey } from '../series';

/** Some accounts' positions as they move through the past. Each move gives what it does to the exposures. */
export class Holdings {
  private readonly byAccount = new Map<string, Map<SeriesKey, Position>>();

  get accounts(): string[] {
    return [...this.byAccount.keys()];
  }

  /** One step of `replay`. Whatever else moves a position is read from the ledger. */
  trade(execution: Execution, counting: Counting): ExposureSheet {
    const { account, series } = execution;
    const held = this.heldBy(account);
    const before = held.get(series) ?? FLAT;
    const after = {
      account,
      series,
      ...applyTrade(before, execution, isKeptGross(counting.structure.account(account))),
    };
    held.set(series, after);
    const changes = new ExposureSheet();
    changes.move(after, before, counting);
    return changes;
  }

  clear(account: string, counting: Counting, changes: ExposureSheet): void {
    for (const position of this.heldBy(account).values()) changes.remove(position, counting);
    this.byAccount.delete(account);
  }

  add(position: Position, counting: Counting, changes: ExposureSheet): void {
    this.heldBy(position.account).set(position.series, position);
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

  /** Whether anything that is held expires by an instant. */
  expireBy(instant: Date, regime: Regime): boolean {
    for (const held of this.byAccount.values()) {
      for (const series of held.keys()) {
        const close = regime.profile(series).expiry?.close;
        if (close && close <= instant) return true;
      }
    }
    return false;
  }

  private heldBy(account: string): Map<SeriesKey, Position> {
    return entryOf(this.byAccount, account, () => new Map<SeriesKey, Position>());
  }
}
