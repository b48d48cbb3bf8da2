import { entryOf } from '../maps';
import type { Structure } from '../parties';
import { FLAT, type Holding, type Position } from '../positions';
import type { Regime } from '../regime';
import type { Line } from './lines';
import { postingOf, Tally, type Posting } from './tally';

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

/** One party's part of a sheet. */
interface Page {
  readonly party: string;
  readonly lines: Map<string, SheetEntry>;
}

/** Tallies by party and line. It holds either the exposures of a whole book, or a change to them. */
export class ExposureSheet {
  private readonly byParty = new Map<string, Map<string, SheetEntry>>();
  private last: { account: string; structure: Structure; pages: readonly Page[] } | undefined;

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
    for (const term of regime.profile(position.series).terms) {
      this.post(position.account, postingOf(term, position, before), structure);
    }
  }

  /** Posts to every party that the account counts for. */
  post(account: string, posting: Posting, structure: Structure): void {
    const { line } = posting.term;
    for (const { party, lines } of this.pagesOf(account, structure)) {
      let entry = lines.get(line.key);
      if (!entry) lines.set(line.key, (entry = { party, line, tally: new Tally() }));
      entry.tally.post(posting);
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

  /** Positions mostly come an account at a time, so the last answer is kept. */
  private pagesOf(account: string, structure: Structure): readonly Page[] {
    if (this.last?.account !== account || this.last.structure !== structure) {
      const pages = structure
        .partiesAbove(account)
        .map((party) => ({ party, lines: entryOf(this.byParty, party, () => new Map<string, SheetEntry>()) }));
      this.last = { account, structure, pages };
    }
    return this.last.pages;
  }
}
