/** A plain model of one stock's ledger through two corporate actions, with none of the product's code. */

export type Kind = 'FUTURES' | 'OPTIONS';
export const KINDS: Kind[] = ['FUTURES', 'OPTIONS'];

/** Days are counted in business days. */
export interface Entry {
  account: string;
  kind: Kind;
  root: string;
  strike: number;
  net: number;
  day: number;
}

/** Each halves the strikes: a split on its day, and a spin-off on the day after. */
export interface Action {
  day: number;
  isSpinOff: boolean;
  /** The temporary root that the exchange gives to each root. */
  moves: Record<string, string>;
}

export const seriesOf = ({ kind, root, strike }: Entry) =>
  kind === 'FUTURES' ? `${root}Z6` : `${root}${strike.toFixed(2)}L6`;

export class AdjustedStock {
  readonly fills = new Map<string, Entry>();
  /** By account. Each is as at its day's close. */
  readonly snapshots = new Map<string, Entry>();

  constructor(readonly actions: readonly Action[]) {}

  /** The net of each series that is not flat, by its name today. */
  held(account: string, kind: Kind, today: number): Record<string, number> {
    const snapshot = this.snapshots.get(account);
    const fills = [...this.fills.values()].filter(({ day }) => !snapshot || day > snapshot.day);
    const nets: Record<string, number> = {};
    for (const entry of snapshot ? [snapshot, ...fills] : fills) {
      if (entry.account !== account || entry.kind !== kind) continue;
      const series = seriesOf(this.adjusted(entry, today));
      nets[series] = (nets[series] ?? 0) + entry.net;
    }
    return Object.fromEntries(Object.entries(nets).filter(([, net]) => net !== 0));
  }

  private adjusted(entry: Entry, today: number): Entry {
    const hasPassed = (day: number) => entry.day < day && day <= today;
    let { root, strike } = entry;
    for (const { day, isSpinOff, moves } of this.actions) {
      const isMoved = hasPassed(day) && root in moves;
      if (isMoved) root = moves[root];
      if (isSpinOff ? hasPassed(day + 1) && Object.values(moves).includes(root) : isMoved) strike /= 2;
    }
    return { ...entry, root, strike };
  }
}
