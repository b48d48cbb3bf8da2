import { replay, type Execution } from '../fills';
import { ExposureSheet, type Counting } from '../limits/sheet';
import { entryOf } from '../maps';
import { FLAT, isFlat, positionKey, type Position } from '../positions';
import type { Regime } from '../regime';
import type { SeriesKey } from '../series';

/** Some accounts' positions as they move through the past. Each move gives what it does to the exposures. */
export class Holdings {
  private readonly byAccount = new Map<string, Map<SeriesKey, Position>>();

  get accounts(): string[] {
    return [...this.byAccount.keys()];
  }

  /** The one place where the history folds a fill. */
  trade(execution: Execution, counting: Counting): ExposureSheet {
    const held = this.heldBy(execution.account);
    const before = held.get(execution.series);
    const ledger = { opening: before ? [before] : [], executions: [execution] };
    const after = replay(ledger, counting.structure).get(positionKey(execution));
    const changes = new ExposureSheet();
    if (after) {
      held.set(after.series, after);
      changes.move(after, before ?? FLAT, counting);
    }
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
