import { entryOf } from '../maps';
import type { Structure } from '../parties';
import { FLAT, type Holding, type Position } from '../positions';
import type { Regime } from '../regime';
import type { Line } from './lines';
import { postingOf, Tally } from './tally';

/** What decides which lines a position counts in, for whom, and by how much. */
export interface Counting {
  readonly regime: Regime;
  readonly structure: Structure;
}

export interface SheetEntry {
  readonly party: string;
  readonly line: Line;
  readonly tally: Tally;
}

/** Tallies by party and line. It holds either the exposures of a whole book, or a change to them. */
export class ExposureSheet {
  private readonly byParty = new Map<string, Map<string, SheetEntry>>();

  static of(positions: Iterable<Position>, counting: Counting): ExposureSheet {
    const sheet = new ExposureSheet();
    for (const position of positions) sheet.add(position, counting);
    return sheet;
  }

  add(position: Position, counting: Counting): void {
    this.move(position, FLAT, counting);
  }

  remove(position: Position, counting: Counting): void {
    this.move({ ...position, ...FLAT }, position, counting);
  }

  /** Posts the step from `before` to the position as it is now. */
  move(position: Position, before: Holding, { regime, structure }: Counting): void {
    const parties = structure.partiesAbove(position.account);
    for (const term of regime.profile(position.series).terms) {
      const posting = postingOf(term, position, before);
      for (const party of parties) {
        const lines = entryOf(this.byParty, party, () => new Map<string, SheetEntry>());
        entryOf(lines, term.line.key, () => ({ party, line: term.line, tally: new Tally() })).tally.post(posting);
      }
    }
  }

  get parties(): string[] {
    return [...this.byParty.keys()];
  }

  find(party: string, line: Line): SheetEntry | undefined {
    return this.byParty.get(party)?.get(line.key);
  }

  entriesOf(party: string): SheetEntry[] {
    return [...(this.byParty.get(party)?.values() ?? [])];
  }

  *[Symbol.iterator](): Generator<SheetEntry> {
    for (const lines of this.byParty.values()) yield* lines.values();
  }
}
