import type { DeltaTable } from './deltas';
import { expiryDay, type ExpiryDay } from './expiry';
import { termsOf, type Term, type TermInputs } from './limits/terms';
import { remembered } from './maps';
import type { Provenance } from './rules/dated';
import type { Product, Rulebook } from './rules/rulebook';
import { seriesKey, seriesName, seriesOfKey, type Series, type SeriesKey } from './series';
import { businessDateOf, type IsoDate } from './time';

export interface Expiry extends ExpiryDay {
  /** When its positions stop counting. */
  readonly close: Date;
  readonly reading: Provenance;
}

/** All that the rules say of one series at one instant. */
export interface SeriesProfile {
  readonly key: SeriesKey;
  readonly series: Series;
  readonly name: string;
  readonly product: Product;
  /** Null for an unclassified root, whose positions never drop out by themselves. */
  readonly expiry: Expiry | null;
  readonly expired: boolean;
  /** None once it has expired. */
  readonly terms: readonly Term[];
}

/** The rules and deltas as they apply at one instant. The answers hold until `validUntil`. */
export class Regime implements TermInputs {
  readonly date: IsoDate;
  readonly previousBusinessDay: IsoDate;
  readonly validUntil: Date;
  private readonly profiles = new Map<SeriesKey, SeriesProfile>();
  private readonly profilesByName = new Map<string, SeriesProfile>();
  private readonly expiries = new Map<string, Expiry | null>();
  private readonly stockTerms = new Map<string, readonly Term[]>();

  constructor(
    readonly rulebook: Rulebook,
    readonly deltas: DeltaTable,
    readonly at: Date,
  ) {
    this.date = rulebook.requireInHistory(businessDateOf(at));
    this.previousBusinessDay = rulebook.calendar.provisional.addBusinessDays(this.date, -1);
    this.validUntil = rulebook.sessions.nextTurn(at);
  }

  profile(key: SeriesKey): SeriesProfile {
    return remembered(this.profiles, key, () => this.describe(key));
  }

  /** The series that `name` meant on `date`. */
  profileOfName(name: string, date: IsoDate = this.date): SeriesProfile {
    const read = (): SeriesProfile => this.profile(seriesKey(this.rulebook.parseSeries(name, date)));
    return date === this.date ? remembered(this.profilesByName, name, read) : read();
  }

  private describe(key: SeriesKey): SeriesProfile {
    const series = seriesOfKey(key);
    const product = this.rulebook.productOf(series, this.date);
    const expiry = remembered(this.expiries, contractOf(series), () => this.expiryOf(series, product));
    const expired = expiry !== null && this.at >= expiry.close;
    const name = seriesName(series, this.rulebook.hasWholeStrikes(series.root));
    const terms = expired ? [] : this.termsOf(series, product, expiry);
    return { key, series, name, product, expiry, expired, terms };
  }

  /** A stock option counts the same at every strike. One copy of its terms is likelier to be in the processor's cache. */
  private termsOf(series: Series, product: Product, expiry: Expiry | null): readonly Term[] {
    const make = (): Term[] => termsOf(series, product, expiry?.date ?? null, this);
    return product.type === 'STOCK' && series.kind === 'OPTIONS'
      ? remembered(this.stockTerms, `${contractOf(series)} ${series.right}`, make)
      : make();
  }

  private expiryOf(series: Series, product: Product): Expiry | null {
    if (product.type === 'UNCLASSIFIED') return null;
    const { calendar, sessions, data } = this.rulebook;
    const reading = product.type === 'STOCK' ? data.stocks.expiry : (product.root.expiry ?? product.rules.expiry);
    const day = expiryDay(series, reading.rule, calendar);
    return { close: sessions.expiryClose(day.date, this.rulebook.sessionOf(product.family)), reading, ...day };
  }
}

/** All strikes of one contract expire together. */
function contractOf(series: Series): string {
  return `${series.root} ${series.year} ${series.month} ${series.kind === 'OPTIONS' ? series.weekDay : series.kind}`;
}
