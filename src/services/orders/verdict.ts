import type { Decimal } from '../../domain/decimal';
import { InputError, type InputPath } from '../../domain/errors';
import type { Order } from '../../domain/orders/order';
import type { LimitReasonCode, LimitVerdict } from '../../domain/orders/verdict';
import type { App } from '../app';
import type { View } from '../book/book';
import { exchangeVerdict, type ExchangeReasonCode, type ExchangeVerdict } from '../market/verdict';

export interface Reason {
  readonly code: LimitReasonCode | ExchangeReasonCode;
  readonly message: string;
  /** The index of the order at fault, where one is. */
  readonly leg?: number;
  readonly nearestPrice?: Decimal | null;
}

export type Unchecked = ExchangeVerdict['unchecked'][number] & { readonly leg: number };

/** What the position limits and the exchange's rules say together. */
export interface Verdict extends Omit<LimitVerdict, 'reasons'> {
  readonly allowed: boolean;
  readonly reasons: readonly Reason[];
  readonly unchecked: readonly Unchecked[];
}

/** Null for an order with no price. */
export async function askExchange(app: App, view: View, order: Order, at: InputPath): Promise<ExchangeVerdict | null> {
  const { series, side, price } = order;
  try {
    return price && (await exchangeVerdict(app, view, { series, side, price }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, error.code, [...at, ...error.path]) : error;
  }
}

/** `exchange` is by leg. A check that could not be made is told, and refuses nothing. */
export function verdictOf(judged: LimitVerdict, exchange: readonly (ExchangeVerdict | null)[] = []): Verdict {
  const { maxQuantity, bindingLimit, limits, flags } = judged;
  const reasons = [
    ...judged.reasons,
    ...exchange.flatMap((verdict, leg) => verdict?.reasons.map((reason) => ({ leg, ...reason })) ?? []),
  ];
  const unchecked = exchange.flatMap((verdict, leg) => verdict?.unchecked.map((check) => ({ leg, ...check })) ?? []);
  return { allowed: reasons.length === 0, reasons, unchecked, maxQuantity, bindingLimit, limits, flags };
}
