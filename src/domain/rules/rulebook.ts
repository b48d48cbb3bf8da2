import { Calendar } from '../calendar';
import { classFamily, type StockClass } from '../classes';
import { InputError, quoted } from '../errors';
import { groupBy } from '../maps';
import { parseSeriesName, type ContractKind, type Series } from '../series';
import { Sessions } from '../sessions';
import { compareText } from '../text';
import type { IsoDate } from '../time';
import type { FamilyRules, RootRules, RuleData } from './schema';

/** What a root's futures or options are, and so which rules they come under. */
export type Product =
  | { readonly type: 'DELTA'; readonly family: string; readonly rules: FamilyRules; readonly root: RootRules }
  | { readonly type: 'STOCK'; readonly family: string; readonly adjusted: boolean }
  | { readonly type: 'UNCLASSIFIED'; readonly family: string };

export interface ProductFamily {
  readonly code: string;
  readonly name: string;
  readonly roots: readonly string[];
}

/** All dated rules, with the stock classes that the user has loaded. It never changes: a change makes a new one. */
export class Rulebook {
  readonly calendar: Calendar;
  readonly sessions: Sessions;
  private readonly deltaProducts = new Map<string, Product & { type: 'DELTA' }>();
  private readonly classHistories: ReadonlyMap<string, StockClass[]>;

  /** Of two entries for one class and date, the later in `classes` stands. */
  constructor(
    readonly data: RuleData,
    readonly classes: readonly StockClass[] = [],
  ) {
    this.calendar = new Calendar(new Set(data.calendar.years), new Map(Object.entries(data.calendar.days)));
    this.sessions = new Sessions(data, this.calendar);
    for (const [family, rules] of Object.entries(data.families)) {
      for (const [code, root] of Object.entries(rules.roots)) {
        this.deltaProducts.set(code, { type: 'DELTA', family, rules, root });
      }
    }
    this.classHistories = groupBy(
      classes.toSorted((a, b) => compareText(a.effectiveFrom, b.effectiveFrom)),
      classFamily,
    );
  }

  requireInHistory(date: IsoDate): IsoDate {
    const { firstDate } = this.data.calendar;
    if (date < firstDate) throw new InputError(`The rules start on ${firstDate}, so nothing is known of ${date}.`);
    return date;
  }

  /** Reads a series name as it would be meant on `date`. */
  parseSeries(name: string, date: IsoDate): Series {
    const series = parseSeriesName(name, this.requireInHistory(date));
    if (series.kind === 'OPTIONS' && series.strike.includes('.') && this.hasWholeStrikes(series.root)) {
      throw new InputError(`${quoted(name)} has a fraction in its strike, but ${series.root} strikes are whole.`);
    }
    return series;
  }

  hasWholeStrikes(root: string): boolean {
    return this.deltaProducts.get(root)?.rules.wholeStrikes ?? false;
  }

  productOf({ root, kind }: Pick<Series, 'root' | 'kind'>, date: IsoDate): Product {
    const product = this.deltaProducts.get(root);
    if (product?.root.contracts.includes(kind)) return product;
    const standard = this.standardClass(root, kind, date);
    return standard
      ? { type: 'STOCK', family: classFamily(standard), adjusted: standard.code !== root }
      : { type: 'UNCLASSIFIED', family: root };
  }

  /** The terms in force of the class that a family such as `TCH-OPTIONS` stands for. */
  classOn(family: string, date: IsoDate): StockClass | null {
    return this.classHistories.get(family)?.findLast(({ effectiveFrom }) => effectiveFrom <= date) ?? null;
  }

  /** The name of the sessions that a family trades in. An unclassified root is taken to keep stock hours. */
  sessionOf(family: string): string {
    return this.data.families[family]?.session ?? this.data.stocks.session;
  }

  families(date: IsoDate): ProductFamily[] {
    const stockRoots = groupBy(
      [...this.classHistories.values()].flatMap((history) => history.slice(0, 1)),
      ({ code, kind }) => this.standardClass(code, kind, date),
    );
    const families = Object.entries(this.data.families).map(([code, { name, roots }]) => ({
      code,
      name,
      roots: Object.keys(roots),
    }));
    for (const [terms, roots] of stockRoots) {
      if (!terms) continue;
      const name = `${terms.name ?? terms.code} ${terms.kind.toLowerCase()}`;
      families.push({ code: classFamily(terms), name, roots: roots.map(({ code }) => code) });
    }
    return families.sort((a, b) => compareText(a.code, b.code));
  }

  /** Whether any series may expire at another instant under the other rulebook. */
  datesExpiriesUnlike(other: Rulebook): boolean {
    const spell = ({ data, deltaProducts }: Rulebook): string =>
      JSON.stringify([
        data.calendar.days,
        data.sessions,
        [data.stocks.expiry, data.stocks.session],
        [...deltaProducts].map(([code, { rules, root }]) => [code, root.contracts, root.expiry ?? rules.expiry, rules.session]),
      ]);
    return spell(this) !== spell(other);
  }

  /** Checks that one of this rulebook's classes agrees with the rest of it. */
  checkClassFits({ code, kind, adjustedFrom, effectiveFrom }: StockClass): void {
    const owner = this.deltaProducts.get(code);
    if (owner) throw new InputError(`${code} is a root of ${owner.family}, not a stock class.`, 'CONFLICT', ['code']);
    if (adjustedFrom !== null && !this.standardClass(code, kind, effectiveFrom)) {
      const message = `${code} is adjusted from ${quoted(adjustedFrom)}, which leads to no ${kind.toLowerCase()} class with a limit. Load that class too.`;
      throw new InputError(message, 'NOT_FOUND', ['adjustedFrom']);
    }
  }

  /** Follows temporary roots back to the class that holds the limit. A class not yet in force is still that class. */
  private standardClass(root: string, kind: ContractKind, date: IsoDate): StockClass | null {
    for (let code = root, steps = 0; steps <= this.classHistories.size; steps += 1) {
      const family = classFamily({ code, kind });
      const terms = this.classOn(family, date) ?? this.classHistories.get(family)?.[0];
      if (!terms?.adjustedFrom) return terms ?? null;
      code = terms.adjustedFrom;
    }
    return null;
  }
}
