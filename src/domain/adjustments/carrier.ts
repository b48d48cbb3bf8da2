import { entryOf } from '../maps';
import { addHoldings, FLAT, positionKey, type Position } from '../positions';
import type { Lineage, Link } from './lineage';

/** Carries positions to their adjusted series as a replay passes each ex-date. */
export class Carrier {
  /** By instant, and then by `positionKey`. */
  private readonly due = new Map<number, Map<string, Link>>();
  private soonest = Infinity;

  constructor(
    private readonly positions: Map<string, Position>,
    private readonly lineage: Lineage,
  ) {}

  watch(position: Pick<Position, 'account' | 'series'>, since: Date): void {
    const link = this.lineage.next(position.series, since);
    if (!link) return;
    const time = link.move.at.getTime();
    entryOf(this.due, time, () => new Map<string, Link>()).set(positionKey(position), link);
    this.soonest = Math.min(this.soonest, time);
  }

  carryUntil(time: number): void {
    while (this.due.size > 0 && this.soonest <= time) {
      const links = this.due.get(this.soonest) ?? [];
      this.due.delete(this.soonest);
      this.soonest = Math.min(...this.due.keys());
      // All leave before any arrives: within one root, a new strike may be another series' old one.
      const leaving = [...links].map(([key, link]) => ({ link, position: this.take(key) }));
      for (const { link, position } of leaving) if (position) this.land(position, link);
    }
  }

  private take(key: string): Position | undefined {
    const position = this.positions.get(key);
    this.positions.delete(key);
    return position;
  }

  /** Strikes that round to one name add up side by side, so that no limit sees a difference. */
  private land(position: Position, { to, move }: Link): void {
    const id = { account: position.account, series: to };
    const key = positionKey(id);
    this.positions.set(key, { ...id, ...addHoldings(this.positions.get(key) ?? FLAT, position) });
    this.watch(id, move.at);
  }
}
