import { Decimal } from './decimal';

/**
 * An exact decimal held as a scaled integer, for the sums that run once for each position or fill.
 * A delta times a weight always fits, since each is limited to its share of the places.
 */
export type Fixed = bigint;

export const MAX_DELTA_PLACES = 24;
export const MAX_WEIGHT_PLACES = 6;
const PLACES = MAX_DELTA_PLACES + MAX_WEIGHT_PLACES;

export const ONE: Fixed = 10n ** BigInt(PLACES);
const POWERS_OF_TEN = Array.from({ length: PLACES + 1 }, (_, power) => 10n ** BigInt(power));

export function parseFixed(text: string): Fixed {
  const point = text.indexOf('.');
  if (point < 0) return BigInt(text) * ONE;
  const scale = POWERS_OF_TEN[PLACES - (text.length - point - 1)];
  if (scale === undefined) throw new RangeError(`${text} has more than ${PLACES} decimal places`);
  return BigInt(text.slice(0, point) + text.slice(point + 1)) * scale;
}

export function formatFixed(value: Fixed): string {
  if (value === 0n) return '0';
  if (value < 0n) return `-${formatFixed(-value)}`;
  const digits = value.toString().padStart(PLACES + 1, '0');
  const point = digits.length - PLACES;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end -= 1;
  return end === point ? digits.slice(0, point) : `${digits.slice(0, point)}.${digits.slice(point, end)}`;
}

export function toFixed(value: Decimal): Fixed {
  return parseFixed(value.toFixed());
}

export function toDecimal(value: Fixed): Decimal {
  return new Decimal(formatFixed(value));
}

export function magnitude(value: Fixed): Fixed {
  return value < 0n ? -value : value;
}
