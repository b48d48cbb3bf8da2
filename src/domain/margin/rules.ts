import { z } from 'zod';
import { MAX_WEIGHT_PLACES } from '../fixed';
import { decimalField, provenanceFields, standing } from '../rules/dated';
import { ROOT_PATTERN } from '../series';

const reading = z.strictObject(provenanceFields);
const factor = standing(
  decimalField.refine(
    (value) => value.gt(0) && value.decimalPlaces() <= MAX_WEIGHT_PLACES,
    `must be above 0, and may have ${MAX_WEIGHT_PLACES} decimals`,
  ),
);

const root = z.strictObject({
  /** What one point of an option's price is worth. Without it, long options are not capped at their value. */
  multiplier: factor.optional(),
  /** The price that the file's bare 1 stands for, where it is not a whole point. */
  priceUnit: factor.optional(),
  /** For a file with no record B, where it is not 1. */
  deltaScaling: factor.optional(),
});

export const marginRules = z.strictObject({
  readings: z.strictObject({
    method: reading,
    layout: reading,
    weeklies: reading,
    spotDelta: reading,
    credit: reading,
    shortOptionMinimum: reading,
    gross: reading,
    rounding: reading,
  }),
  roots: z.record(z.string().regex(ROOT_PATTERN, 'must be a root: three capitals or digits'), root),
});
