import { decimal } from '../../domain/decimal';
import type { Band } from '../../domain/market/prices';

/** A band as the database has it. */
export type BandText = Record<keyof Band, string>;

export function bandText({ reference, lower, upper }: Band): BandText {
  return { reference: reference.toFixed(), lower: lower.toFixed(), upper: upper.toFixed() };
}

export function bandOf({ reference, lower, upper }: BandText): Band {
  return { reference: decimal(reference), lower: decimal(lower), upper: decimal(upper) };
}
