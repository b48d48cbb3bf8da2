import { expectedExercise, type ExpectedExercise } from '../limits/exercise';
import type { Line } from '../limits/lines';
import { ExposureSheet } from '../limits/sheet';
import { postingOf } from '../limits/tally';
import { entryOf } from '../maps';
import { FLAT, type Holding, type Position } from '../positions';
import type { SeriesKey } from '../series';
import { compareText } from '../text';
import type { Horizon, Step, Turn } from './horizon';
import { outlooksOf, type Change, type Outlook } from './outlook';

/** Futures that one account is expected to get for one option. */
export interface AwaitedFutures extends ExpectedExercise {
  readonly account: string;
  readonly option: SeriesKey;
}

/** What one turn does to the exposures. */
interface Changes {
  readonly held: ExposureSheet;
  readonly exercised: ExposureSheet;
}

/** Follows positions through the days ahead, as if no one traded. */
export class Projection {
  private readonly opening = new ExposureSheet();
  private readonly changes = new Map<Turn, Changes>();

  constructor(readonly horizon: Horizon) {}

  add(position: Position): void {
    const { account, series } = position;
    this.opening.add(position, this.horizon.start);
    for (const turn of this.horizon.seriesTurns(series)) {
      const { held } = this.changesAt(turn);
      held.remove(position, turn.before);
      held.add(position, turn.after);
      const exercise = turn.after.regime.profile(series).expired && expectedExercise(position, turn.before.regime);
      if (exercise) this.expect({ ...exercise, account, option: series }, turn);
    }
  }

  /** Counts futures from a turn on: by default the first, for an option that has already expired. */
  expect({ account, option, future, quantity, certain }: AwaitedFutures, from = this.horizon.turns[0]): void {
    if (!from) return;
    const holding = { long: Math.max(quantity, 0), short: Math.max(-quantity, 0) };
    const post = (sheet: ExposureSheet, { regime, structure }: Step, after: Holding, before: Holding): void => {
      for (const term of regime.profile(future).terms) {
        // Futures that may or may not come lie between nothing and all, just as an option with no delta does.
        sheet.post(account, postingOf(certain ? term : { ...term, unpriced: option }, after, before), structure);
      }
    };
    post(this.changesAt(from).exercised, from.after, holding, FLAT);
    for (const turn of this.horizon.seriesTurns(future)) {
      if (turn.index <= from.index) continue;
      post(this.changesAt(turn).held, turn.before, FLAT, holding);
      post(this.changesAt(turn).held, turn.after, holding, FLAT);
    }
  }

  get parties(): string[] {
    const sheets = [this.opening, ...[...this.changes.values()].map(({ exercised }) => exercised)];
    return [...new Set(sheets.flatMap(({ parties }) => parties))].sort(compareText);
  }

  /** One for each limit that the party has positions under, now or on a day ahead. */
  outlooksOf(party: string): Outlook[] {
    const lines = new Map<string, { line: Line; changes: Map<Turn, Change> }>();
    const changesOf = (line: Line): Map<Turn, Change> =>
      entryOf(lines, line.key, () => ({ line, changes: new Map<Turn, Change>() })).changes;
    for (const { line } of this.opening.entriesOf(party)) changesOf(line);
    for (const [turn, sheets] of this.changes) {
      for (const part of ['held', 'exercised'] as const) {
        for (const { line, tally } of sheets[part].entriesOf(party)) {
          entryOf(changesOf(line), turn, (): Change => ({}))[part] = tally;
        }
      }
    }
    return [...lines.values()].flatMap(({ line, changes }) =>
      outlooksOf({ party, line, opening: this.opening.find(party, line)?.tally, changes }, this.horizon),
    );
  }

  private changesAt(turn: Turn): Changes {
    return entryOf(this.changes, turn, () => ({ held: new ExposureSheet(), exercised: new ExposureSheet() }));
  }
}
