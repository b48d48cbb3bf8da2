import DecimalJs from 'decimal.js';
import { InputError, quoted } from './errors';

/** Prices, deltas and amounts. It never prints an exponent, and has digits to spare for products. */
export const Decimal = DecimalJs.clone({
  precision: 80,
  rounding: DecimalJs.ROUND_HALF_UP,
  toExpNeg: -9e15,
  toExpPos: 9e15,
});
export type Decimal = DecimalJs;

export const MAX_DECIMAL_LENGTH = 40;

export function decimal(value: string | number): Decimal {
  return new Decimal(value);
}

/** Reads a user's decimal: plain digits with an optional sign and point. */
export function parseDecimal(text: string): Decimal {
  if (text.length > MAX_DECIMAL_LENGTH) {
    throw new InputError(`${quoted(text)} is too long for a number. Use at most ${MAX_DECIMAL_LENGTH} characters.`);
  }
  if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) {
    throw new InputError(`${quoted(text)} is not a decimal number. Write it like 1234.56.`);
  }
  return new Decimal(text);
}
