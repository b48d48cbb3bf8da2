import { decimal, type Decimal } from '../decimal';
import { entryOf, groupBy } from '../maps';
import { rootOfKey, seriesKey, seriesOfKey, type ContractKind, type SeriesKey } from '../series';
import { adjustedPrice } from './terms';

/** At one instant, whatever is held in a root's options or futures becomes a holding in another root. */
export interface RootMove {
  readonly id: number;
  readonly at: Date;
  readonly kind: ContractKind;
  readonly from: string;
  /** The same as `from` when a spin-off's ratio follows its move. */
  readonly to: string;
  /** Null while it is not known, and strikes stay as they are. */
  readonly ratio: Decimal | null;
}

/** What one move makes of one series. */
export interface Link {
  readonly move: RootMove;
  readonly from: SeriesKey;
  readonly to: SeriesKey;
}

/**
 * Every move so far. A name alone does not tell a series: TCH400 from before an ex-date is now in a temporary root,
 * while TCH400 from after it is a new standard series. So each question gives the instant at which the name was used.
 */
export class Lineage {
  static readonly NONE = new Lineage([]);

  private readonly byRoot: ReadonlyMap<string, RootMove[]>;
  private readonly successors = new Map<string, SeriesKey | null>();

  /** `moves` are oldest first. No root is both left and entered by two moves of one instant. */
  constructor(readonly moves: readonly RootMove[]) {
    this.byRoot = groupBy(moves, ({ from }) => from);
  }

  get isEmpty(): boolean {
    return this.moves.length === 0;
  }

  until(instant: Date): Lineage {
    return new Lineage(this.moves.filter(({ at }) => at <= instant));
  }

  /** The first move after `since` that takes the series. */
  next(series: SeriesKey, since: Date): Link | null {
    for (const move of this.byRoot.get(rootOfKey(series)) ?? []) {
      const to = move.at > since ? this.successor(series, move) : null;
      if (to !== null) return { move, from: series, to };
    }
    return null;
  }

  /** Each step that the series has taken since that instant. */
  path(series: SeriesKey, since: Date): Link[] {
    const link = this.next(series, since);
    return link ? [link, ...this.path(link.to, link.move.at)] : [];
  }

  /** What the series of that instant is now called. */
  current(series: SeriesKey, since: Date): SeriesKey {
    return this.isEmpty ? series : (this.path(series, since).at(-1)?.to ?? series);
  }

  /** The series, and all that any of them has become, whenever it was meant. */
  withSuccessors(series: Iterable<SeriesKey>): SeriesKey[] {
    const all = new Set(series);
    for (const move of this.moves) {
      for (const key of [...all]) all.add(this.successor(key, move) ?? key);
    }
    return [...all];
  }

  /** The roots whose series may have become any of these. */
  rootsBehind(series: readonly SeriesKey[]): string[] {
    const reached = new Set(series.map(rootOfKey));
    const behind = new Set<string>();
    for (const { from, to } of this.moves.toReversed()) if (reached.has(to) || behind.has(to)) behind.add(from);
    return [...behind];
  }

  private successor(key: SeriesKey, move: RootMove): SeriesKey | null {
    if (rootOfKey(key) !== move.from) return null;
    return entryOf(this.successors, `${move.id} ${key}`, () => {
      const series = seriesOfKey(key);
      if (series.kind !== move.kind) return null;
      if (series.kind === 'FUTURES' || !move.ratio) return seriesKey({ ...series, root: move.to });
      return seriesKey({
        ...series,
        root: move.to,
        strike: adjustedPrice(decimal(series.strike), move.ratio).toFixed(),
      });
    });
  }
}
