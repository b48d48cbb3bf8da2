import { Decimal, decimal } from '../decimal';
import { atPath, InputError } from '../errors';
import { alwaysInForce, type Provenance } from '../rules/dated';
import type { IsoDate } from '../time';
import { grouped } from '../wording';
import type { AdjustmentRules } from './rules';

type Figures<Required extends string, Optional extends string = never> = Readonly<
  Record<Required, Decimal> & Partial<Record<Optional, Decimal | null>>
>;

/** `close` is always the close before the ex-date, and `ordinaryDividend` one that goes ex on the same day. */
export interface EventTerms {
  readonly bonusIssue: Figures<'newShares' | 'heldShares'>;
  readonly rightsIssue: Figures<'newShares' | 'heldShares' | 'subscriptionPrice' | 'close'>;
  readonly split: Figures<'oldShares' | 'newShares'>;
  readonly specialDividend: Figures<'amount' | 'close' | 'announcementClose', 'ordinaryDividend'>;
  readonly ordinaryDividend: Figures<'amount'>;
  readonly bonusWarrants: Figures<'value' | 'close', 'ordinaryDividend'>;
  readonly merger: Figures<'heldShares' | 'newShares', 'cash' | 'close'>;
  readonly spinOff: Figures<never, 'sharePrice' | 'entitlementValue' | 'publishedRatio' | 'floor'>;
  readonly publishedRatio: Decimal;
}

/** Exactly one is given. */
export type CorporateEvent = { readonly [Name in keyof EventTerms]?: EventTerms[Name] | null };

/** What an event does to the terms of its contracts. */
export interface Adjustment {
  /** False if contracts stay as they are. The ratio is then 1. */
  readonly adjusted: boolean;
  /** Null for a spin-off whose first day has not yet traded. */
  readonly ratio: Decimal | null;
  /** For a spin-off: below this ratio, contract sizes grow no further. */
  readonly floor: Decimal | null;
  readonly rule: Provenance;
}

const UNCHANGED = decimal(1);
const MAX_RATIO = 10_000;
const MAY_BE_ZERO = new Set(['ordinaryDividend', 'cash', 'subscriptionPrice', 'entitlementValue']);

type Formula<Terms> = (terms: Terms, specialDividendShare: Decimal) => Decimal | null;

const FORMULAS: { readonly [Name in keyof EventTerms]: Formula<EventTerms[Name]> } = {
  bonusIssue: ({ newShares, heldShares }) => heldShares.div(newShares.plus(heldShares)),
  rightsIssue: ({ newShares, heldShares, subscriptionPrice, close }) =>
    Decimal.min(
      heldShares.times(close).plus(newShares.times(subscriptionPrice)).div(newShares.plus(heldShares).times(close)),
      UNCHANGED,
    ),
  split: ({ oldShares, newShares }) => oldShares.div(newShares),
  specialDividend: ({ amount, announcementClose, ...prices }, share) =>
    amount.gte(announcementClose.times(share)) ? afterPaying(amount, prices) : UNCHANGED,
  ordinaryDividend: () => UNCHANGED,
  bonusWarrants: ({ value, ...prices }) => afterPaying(value, prices),
  merger({ heldShares, newShares, cash, close }) {
    if (!cash || cash.isZero()) return heldShares.div(newShares);
    if (!close) throw new InputError('A merger with cash needs the close before the ex-date.', 'INVALID', ['close']);
    return heldShares.times(close).minus(cash).div(newShares.times(close));
  },
  spinOff({ sharePrice, entitlementValue, publishedRatio, floor }) {
    if (floor?.gt(1) || publishedRatio?.gt(1)) throw new InputError("A spin-off's ratio and floor are at most 1.");
    if (!sharePrice && !entitlementValue) return publishedRatio ?? null;
    if (sharePrice && entitlementValue && !publishedRatio) return sharePrice.div(sharePrice.plus(entitlementValue));
    throw new InputError('Give both sharePrice and entitlementValue, or else publishedRatio.');
  },
  publishedRatio: (ratio) => ratio,
};

const EVENT_NAMES = Object.keys(FORMULAS) as (keyof EventTerms)[];

function afterPaying(value: Decimal, { close, ordinaryDividend }: Figures<'close', 'ordinaryDividend'>): Decimal {
  const price = close.minus(ordinaryDividend ?? 0);
  if (price.lte(value)) throw new InputError(`It pays out as much as the close of ${close.toFixed()}, or more.`);
  return price.minus(value).div(price);
}

/** The one event among an input's fields. */
export function eventOf(input: CorporateEvent): CorporateEvent {
  const name = nameOf(input);
  return { [name]: input[name] };
}

function nameOf(event: CorporateEvent): keyof EventTerms {
  const [name, second] = EVENT_NAMES.filter((candidate) => event[candidate] != null);
  if (name === undefined) throw new InputError(`Give one event: ${EVENT_NAMES.join(', ')}.`);
  if (second) throw new InputError(`Give one event, not both ${name} and ${second}.`, 'INVALID', [second]);
  return name;
}

export function adjustmentOf(event: CorporateEvent, rules: AdjustmentRules, date: IsoDate): Adjustment {
  const name = nameOf(event);
  const ratio = atPath([name], () => ratioOf(name, event[name] as EventTerms[typeof name], rules, date));
  const { confidence, source } = rules.formulas[name === 'merger' || name === 'spinOff' ? name : 'standard'];
  return {
    // After a merger the contracts are on another share, whatever the ratio.
    adjusted: name === 'merger' || !ratio?.eq(UNCHANGED),
    ratio,
    floor: event.spinOff ? (event.spinOff.floor ?? alwaysInForce(rules.spinOffFloor, date).value) : null,
    rule: { confidence, source },
  };
}

function ratioOf<Name extends keyof EventTerms>(
  name: Name,
  terms: EventTerms[Name],
  rules: AdjustmentRules,
  date: IsoDate,
): Decimal | null {
  if (Decimal.isDecimal(terms)) checkPositive(terms, name);
  else {
    for (const [field, figure] of Object.entries<Decimal | null | undefined>(terms)) {
      if (figure && !(figure.isZero() && MAY_BE_ZERO.has(field))) atPath([field], () => checkPositive(figure, field));
    }
  }
  const exact = FORMULAS[name](terms, alwaysInForce(rules.specialDividendShare, date).value);
  const ratio = exact?.toDecimalPlaces(alwaysInForce(rules.rounding, date).value.ratioPlaces) ?? null;
  if (ratio?.lte(0) || ratio?.gt(MAX_RATIO)) {
    throw new InputError(
      `The ratio comes to ${ratio.toFixed()}, but must be above 0 and at most ${grouped(MAX_RATIO)}.`,
    );
  }
  return ratio;
}

export function checkPositive(figure: Decimal, what: string): Decimal {
  if (figure.lte(0)) throw new InputError(`The ${what} must be above 0, not ${figure.toFixed()}.`);
  return figure;
}
