import { Decimal } from '../../decimal';
import { InputError } from '../../errors';
import { alwaysInForce, inForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import type { IsoDate } from '../../time';
import { bandAround } from '../prices';
import { Spreads, type SecurityTerms } from './spreads';

const PRICES = ['bestBid', 'bestAsk', 'lastBid', 'lastAsk', 'lastTrade', 'previousClose', 'dayLow', 'dayHigh'] as const;

/** What is known of a security's market. */
export type Quotes = { readonly [Name in (typeof PRICES)[number]]?: Decimal | null };

export interface PriceRange {
  readonly lowestBuy: Decimal | null;
  readonly highestSell: Decimal | null;
  readonly buyReference: Decimal | null;
  readonly sellReference: Decimal | null;
  readonly readings: readonly Provenance[];
}

function extreme(which: 'min' | 'max', ...prices: (Decimal | null | undefined)[]): Decimal | null {
  const known = prices.filter((price) => price != null);
  return known.length > 0 ? Decimal[which](...known) : null;
}

function checkQuotes(quotes: Quotes, spreads: Spreads): void {
  for (const name of PRICES) if (quotes[name]) spreads.requireCovered(quotes[name], [name]);
  if (quotes.bestAsk && quotes.bestBid?.gt(quotes.bestAsk)) {
    throw new InputError('The best bid is above the best ask. Are they the wrong way round?', 'INVALID', ['bestBid']);
  }
}

/** How far from the market an order may be: so many spreads or a share of the reference, whichever is further. */
export function quotationRange(rulebook: Rulebook, terms: SecurityTerms, quotes: Quotes, date: IsoDate): PriceRange {
  const spreads = new Spreads(rulebook, terms.spreadTable, date);
  checkQuotes(quotes, spreads);
  const { ladder } = spreads;
  const rules = rulebook.data.market.quotation;
  const count = alwaysInForce(rules.spreads, date);
  const share = inForce(terms.exchangeTradedProduct ? rules.exchangeTradedProductShare : rules.share, date);
  const { bestBid, bestAsk, previousClose } = quotes;
  const buyReference = bestBid ?? extreme('min', bestAsk ?? quotes.lastAsk, previousClose, quotes.dayLow);
  const sellReference = bestAsk ?? extreme('max', bestBid ?? quotes.lastBid, previousClose, quotes.dayHigh);
  return {
    buyReference,
    sellReference,
    lowestBuy:
      buyReference &&
      extreme(
        'min',
        ladder.step(buyReference, -count.value),
        share && bandAround(buyReference, share.value, ladder).lower,
      ),
    highestSell:
      sellReference &&
      extreme(
        'max',
        ladder.step(sellReference, count.value),
        share && bandAround(sellReference, share.value, ladder).upper,
      ),
    readings: [spreads.rule, count, share, rules.reading].filter((reading) => reading !== null),
  };
}

/** The last trade or else the previous close, but the bid if that is higher, or else the ask if that is lower. */
export function nominalPrice({ lastTrade, previousClose, bestBid, bestAsk }: Quotes): Decimal | null {
  const last = lastTrade ?? previousClose;
  if (!last) return null;
  return bestBid?.gt(last) ? bestBid : bestAsk?.lt(last) ? bestAsk : last;
}
