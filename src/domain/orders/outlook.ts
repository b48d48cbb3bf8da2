import type { Line } from '../limits/lines';
import type { Counting, SheetEntry } from '../limits/sheet';
import { Tally, type Range } from '../limits/tally';
import { entryOf } from '../maps';
import { isKeptGross } from '../parties';
import { FLAT, positionKey, type Position } from '../positions';
import { NOTHING_RESERVED, Prospect, type ReservedPosition } from './prospect';

/** The part of the book that some orders touch, at one moment. */
export interface Standing {
  /** The lines of every party above the orders' accounts, in the orders' families. */
  readonly exposures: readonly SheetEntry[];
  /** The positions that the orders trade in. */
  readonly positions: readonly Position[];
  /** At least every position with a reservation that counts in those lines. */
  readonly reserved: readonly ReservedPosition[];
}

export const NO_SWING: Range = { low: 0n, high: 0n };

export function addRanges(a: Range, b: Range): Range {
  return b === NO_SWING ? a : { low: a.low + b.low, high: a.high + b.high };
}

const keyOf = (party: string, line: Line): string => `${line.key} ${party}`;

/** Where exposures stand, and how far reserved orders can take them. One serves any number of checks. */
export class Outlook {
  private readonly tallies: ReadonlyMap<string, Tally>;
  private readonly positions: ReadonlyMap<string, Position>;
  private readonly prospects = new Map<string, Prospect>();
  private readonly swings = new Map<string, Range>();

  constructor(
    { exposures, positions, reserved }: Standing,
    private readonly counting: Counting,
  ) {
    this.tallies = new Map(exposures.map(({ party, line, tally }) => [keyOf(party, line), tally]));
    this.positions = new Map(positions.map((position) => [positionKey(position), position]));
    for (const position of reserved) this.reserve(position);
  }

  tallyOf(party: string, line: Line): Tally {
    return this.tallies.get(keyOf(party, line)) ?? new Tally();
  }

  /** The least and the most that reserved orders can move a line. */
  reservedOn(party: string, line: Line): Range {
    return this.swings.get(keyOf(party, line)) ?? NO_SWING;
  }

  prospectOf({ account, series }: Pick<Position, 'account' | 'series'>): Prospect {
    return entryOf(this.prospects, positionKey({ account, series }), (key) => {
      const { long, short } = this.positions.get(key) ?? FLAT;
      return this.prospect({ account, series, long, short, ...NOTHING_RESERVED });
    });
  }

  private reserve(position: ReservedPosition): void {
    const { regime, structure } = this.counting;
    const prospect = this.prospect(position);
    this.prospects.set(positionKey(position), prospect);
    for (const term of regime.profile(position.series).terms) {
      const swing = prospect.swing(term);
      for (const party of structure.partiesAbove(position.account)) {
        this.swings.set(keyOf(party, term.line), addRanges(swing, this.reservedOn(party, term.line)));
      }
    }
  }

  private prospect(position: ReservedPosition): Prospect {
    return new Prospect(position, isKeptGross(this.counting.structure.account(position.account)));
  }
}
