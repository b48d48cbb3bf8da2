import { Decimal, decimal } from '../decimal';
import { InputError, type InputPath } from '../errors';
import type { Side } from '../positions';

const MAX_PRICE = decimal(1e9);
const MAX_PRICE_PLACES = 12;

export function checkPrice(price: Decimal, path: InputPath = []): Decimal {
  const refuse = (cause: string): InputError =>
    new InputError(`The price ${price.toFixed()} ${cause}.`, 'INVALID', path);
  if (price.lte(0)) throw refuse('must be above 0');
  if (price.gt(MAX_PRICE)) throw refuse(`is too large. Give at most ${MAX_PRICE.toFixed()}`);
  if (price.decimalPlaces() > MAX_PRICE_PLACES) throw refuse(`is too long. Give at most ${MAX_PRICE_PLACES} decimals`);
  return price;
}

type Rung = readonly [upTo: Decimal, tick: Decimal];

/** The prices at which something can trade. A band includes its upper bound. No answer goes past either end. */
export class Ladder {
  readonly highest: Decimal;
  private readonly top: Rung;

  constructor(
    readonly lowest: Decimal,
    private readonly bands: readonly Rung[],
  ) {
    this.top = bands.at(-1) as Rung;
    this.highest = this.top[0];
  }

  /** One tick at every price, as derivatives have. */
  static even(tick: Decimal): Ladder {
    return new Ladder(tick, [[MAX_PRICE.toNearest(tick, Decimal.ROUND_CEIL), tick]]);
  }

  covers(price: Decimal): boolean {
    return price.gte(this.lowest) && price.lte(this.highest);
  }

  tickAt(price: Decimal): Decimal {
    return (this.bands.find(([upTo]) => price.lte(upTo)) ?? this.top)[1];
  }

  has(price: Decimal): boolean {
    return this.roundDown(price).eq(price);
  }

  roundDown(price: Decimal): Decimal {
    return price.toNearest(this.tickAt(price), Decimal.ROUND_FLOOR).clamp(this.lowest, this.highest);
  }

  roundUp(price: Decimal): Decimal {
    return price.toNearest(this.tickAt(price), Decimal.ROUND_CEIL).clamp(this.lowest, this.highest);
  }

  /** The next price down, or null if there is none. */
  below(price: Decimal): Decimal | null {
    if (price.lte(this.lowest)) return null;
    return this.has(price) ? price.minus(this.tickAt(price)) : this.roundDown(price);
  }

  above(price: Decimal): Decimal | null {
    const band = this.bands.find(([upTo]) => price.lt(upTo));
    if (!band) return null;
    return this.has(price) ? price.plus(band[1]) : this.roundUp(price);
  }

  /** The price so many spreads up, or down if they are negative, counted across bands. */
  step(from: Decimal, spreads: number): Decimal {
    let price = from;
    for (let left = Math.abs(spreads); left > 0; left -= 1) {
      const next = spreads > 0 ? this.above(price) : this.below(price);
      if (!next) break;
      price = next;
    }
    return price;
  }
}

/** The prices within some share of a reference. Both ends are inside it. */
export interface Band {
  readonly reference: Decimal;
  readonly lower: Decimal;
  readonly upper: Decimal;
}

/** The ends are rounded inward to a tick. */
export function bandAround(reference: Decimal, share: Decimal, ladder: Ladder): Band {
  const reach = reference.times(share);
  return { reference, lower: ladder.roundUp(reference.minus(reach)), upper: ladder.roundDown(reference.plus(reach)) };
}

export function isWithin(price: Decimal, { lower, upper }: Band): boolean {
  return price.gte(lower) && price.lte(upper);
}

/** One rule's hold on an order's price. Its ends are allowed. */
export interface PriceBound<Code> {
  readonly code: Code;
  readonly lowest?: Decimal | null;
  readonly highest?: Decimal | null;
  /** What to say if the price is beyond it. */
  readonly message: string;
}

export interface PriceReason<Code> {
  readonly code: Code;
  readonly message: string;
  /** The nearest price that passes every check that was made. Null if none would. */
  readonly nearestPrice: Decimal | null;
}

/** Why a price would be refused: for being off tick, and for each bound that it is beyond. */
export function judgePrice<Code>(
  { side, price }: { readonly side: Side; readonly price: Decimal },
  ladder: Ladder,
  bounds: readonly PriceBound<Code>[],
): PriceReason<Code | 'OFF_TICK'>[] {
  const broken: PriceBound<Code | 'OFF_TICK'>[] = bounds.filter(
    ({ lowest, highest }) => lowest?.gt(price) || highest?.lt(price),
  );
  if (!ladder.has(price)) {
    const message = `${price.toFixed()} is not a multiple of the tick, ${ladder.tickAt(price).toFixed()}.`;
    broken.unshift({ code: 'OFF_TICK', message });
  }
  if (broken.length === 0) return [];
  const lowest = ladder.roundUp(Decimal.max(ladder.lowest, ...bounds.flatMap((bound) => bound.lowest ?? [])));
  const highest = ladder.roundDown(Decimal.min(ladder.highest, ...bounds.flatMap((bound) => bound.highest ?? [])));
  const nearestPrice = lowest.lte(highest) ? nearestTick(side, price, ladder).clamp(lowest, highest) : null;
  return broken.map(({ code, message }) => ({ code, message, nearestPrice }));
}

/** Midway between two ticks, it is the one that costs the trader less. */
function nearestTick(side: Side, price: Decimal, ladder: Ladder): Decimal {
  const [down, up] = [ladder.roundDown(price), ladder.roundUp(price)];
  const lean = price.minus(down).comparedTo(up.minus(price));
  return lean < 0 || (lean === 0 && side === 'BUY') ? down : up;
}
