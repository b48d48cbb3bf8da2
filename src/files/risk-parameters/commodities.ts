import { InputError } from '../../domain/errors';
import { ONE, type Fixed } from '../../domain/fixed';
import { entryOf } from '../../domain/maps';
import type { Commodity, CreditSpread, Leg, MonthSpread, SpotMonth, Tier } from '../../domain/margin/parameters';
import type { FixedRecord } from './record';

export type Ranked<T> = T & { readonly priority: number };

interface Draft extends Commodity {
  readonly tiers: Map<number, Tier>;
  readonly spreads: Ranked<MonthSpread>[];
  readonly spotMonths: SpotMonth[];
  shortOptionRate: bigint;
  shortOptionCount: Commodity['shortOptionCount'];
}

interface CreditDraft {
  readonly line: number;
  readonly priority: number;
  readonly rate: Fixed;
  readonly legs: Leg<string>[];
}

export const byPriority = (a: Ranked<object>, b: Ranked<object>): number => a.priority - b.priority;

/** The first columns of a record's repeated slots. */
const slots = (first: number, width: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index * width);

/** The records of one file that describe its combined commodities. */
export class Commodities {
  private readonly byCode = new Map<string, Draft>();
  private readonly byProduct = new Map<string, Commodity>();
  private readonly creditDrafts = new Map<string, CreditDraft>();

  get all(): Commodity[] {
    return [...this.byCode.values()];
  }

  /** One code can be in two commodities, as a future and as an option. */
  ofProduct(exchange: string, product: string, type: string): Commodity {
    const commodity = this.byProduct.get(`${exchange} ${product} ${type}`);
    if (!commodity) throw new InputError(`No record 2 before this line lists ${product} ${type} of ${exchange}.`);
    return commodity;
  }

  /** Record 2. */
  define(record: FixedRecord): void {
    const code = record.code(7, 12, 'commodity');
    const arrayUnit = 10n ** BigInt(record.whole(13, 13, 'risk exponent'));
    const currency = record.currency(14);
    const commodity = entryOf(this.byCode, code, (): Draft => {
      const charges = { spreads: [], spotMonths: [], shortOptionRate: 0n };
      return { code, currency, arrayUnit, tiers: new Map(), shortOptionCount: 'SUM', ...charges };
    });
    if (commodity.arrayUnit !== arrayUnit || commodity.currency !== currency) {
      throw new InputError(`${code} has another currency or risk exponent in an earlier record 2.`);
    }
    for (const at of slots(23, 16, 6)) {
      if (at > 23 && record.isUnused(at, at + 12)) continue;
      const type = record.matching(at + 10, at + 12, 'product type', /^[A-Z]{3}$/, 'three capitals');
      const product = `${record.text(3, 5)} ${record.code(at, at + 9, 'product')} ${type}`;
      const owner = entryOf(this.byProduct, product, () => commodity);
      if (owner !== commodity) throw new InputError(`${product} is in both ${owner.code} and ${code}.`);
    }
  }

  /** Record 3. */
  addTiers(record: FixedRecord): void {
    const { tiers } = this.named(record);
    for (const at of slots(11, 14, 4)) {
      if (record.isUnused(at, at + 13)) continue;
      const number = record.whole(at, at + 1, 'tier');
      const first = record.whole(at + 2, at + 7, 'first month');
      const last = record.whole(at + 8, at + 13, 'last month');
      if (last < first) throw new InputError(`Tier ${number} ends in ${last}, before it starts in ${first}.`);
      tiers.set(number, { first, last });
    }
  }

  /** Record C. */
  addSpread(record: FixedRecord): void {
    const { code, tiers, spreads, arrayUnit } = this.named(record);
    const priority = record.whole(11, 12, 'priority');
    const count = record.whole(13, 14, 'number of legs');
    const rate = BigInt(record.whole(15, 21, 'rate')) * arrayUnit;
    const legs = slots(22, 7, count).map((at) => {
      const number = record.whole(at + 2, at + 3, 'tier');
      const tier = tiers.get(number);
      if (!tier) throw new InputError(`No record 3 before this line gives tier ${number} of ${code}.`);
      return { of: tier, ratio: record.positive(at + 4, at + 5, 0, 'ratio'), side: record.side(at + 6) };
    });
    spreads.push({ priority, rate, legs: checkedLegs(legs) });
    spreads.sort(byPriority);
  }

  /** Record 4. It repeats for a commodity with over two spot months. */
  addCharges(record: FixedRecord): void {
    const commodity = this.named(record);
    const rateAt = (at: number, what: string): bigint => BigInt(record.whole(at, at + 6, what)) * commodity.arrayUnit;
    const count = record.isUnused(11, 12) ? 0 : record.whole(11, 12, 'number of spot months');
    for (const at of slots(15, 22, Math.min(count - commodity.spotMonths.length, 2))) {
      commodity.spotMonths.push({
        month: record.month(at, 'spot month'),
        spreadRate: rateAt(at + 6, 'spot rate in spreads'),
        outrightRate: rateAt(at + 13, 'outright spot rate'),
      });
    }
    commodity.shortOptionRate = rateAt(63, 'short option rate');
    const method = record.matching(79, 79, 'short option method', /^[12]?$/, '1, 2 or blank');
    commodity.shortOptionCount = method === '1' ? 'GREATER' : 'SUM';
  }

  /** Record 6. It repeats, with the same group and priority, for a spread of over four legs. */
  addCredit(record: FixedRecord): void {
    const priority = record.whole(6, 9, 'priority');
    const rate = record.scaled(10, 16, 6, 'credit rate');
    if (rate > ONE) throw record.refusal(10, 16, 'credit rate', 'at most 100%');
    const legs = slots(17, 18, 4)
      .filter((at) => !record.isUnused(at, at + 17))
      .map((at) => ({
        of: record.code(at + 4, at + 9, 'commodity'),
        ratio: record.positive(at + 10, at + 16, 4, 'ratio'),
        side: record.side(at + 17),
      }));
    const spread = `${record.text(3, 5)} ${priority}`;
    entryOf(this.creditDrafts, spread, () => ({ line: record.line, priority, rate, legs: [] })).legs.push(...legs);
  }

  /** Once all is read. A spread with a leg in another clearing house's commodity can never form, and is left out. */
  credits(attempt: (line: number, check: () => void) => void): Ranked<CreditSpread>[] {
    const credits: Ranked<CreditSpread>[] = [];
    for (const { line, priority, rate, legs } of this.creditDrafts.values()) {
      attempt(line, () => {
        const named = checkedLegs(legs);
        const known = named.flatMap((leg) => {
          const of = this.byCode.get(leg.of);
          return of ? [{ ...leg, of }] : [];
        });
        if (known.length === named.length) credits.push({ priority, rate, legs: known });
      });
    }
    return credits;
  }

  private named(record: FixedRecord): Draft {
    const code = record.code(3, 8, 'commodity');
    const commodity = this.byCode.get(code);
    if (!commodity) throw record.refusal(3, 8, 'commodity', 'one that an earlier record 2 defines');
    return commodity;
  }
}

/** Legs that draw on the same delta become one, so that a spread cannot use it twice. */
function checkedLegs<Of>(legs: readonly Leg<Of>[]): Leg<Of>[] {
  if (new Set(legs.map(({ side }) => side)).size < 2) {
    throw new InputError('The spread needs a leg on side A and one on side B. The record may be cut.');
  }
  return legs.flatMap((leg) => {
    const alike = legs.filter(({ of, side }) => of === leg.of && side === leg.side);
    return alike[0] === leg ? [{ ...leg, ratio: alike.reduce((sum, { ratio }) => sum + ratio, 0n) }] : [];
  });
}
