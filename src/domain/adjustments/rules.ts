import { z } from 'zod';
import { countField, decimalField, provenanceFields, standing } from '../rules/dated';

const MAX_PLACES = 12;

const reading = z.strictObject(provenanceFields);
const places = countField.refine((count) => count <= MAX_PLACES, `must be at most ${MAX_PLACES}`);
const share = decimalField.refine((value) => value.gt(0) && value.lte(1), 'must be above 0 and at most 1');

export const adjustmentRules = z.strictObject({
  rounding: standing(z.strictObject({ ratioPlaces: places, sizePlaces: places })),
  /** A special dividend adjusts only from this share of the close on announcement day. */
  specialDividendShare: standing(share),
  spinOffFloor: standing(share),
  formulas: z.strictObject({ standard: reading, merger: reading, spinOff: reading }),
});

export type AdjustmentRules = z.infer<typeof adjustmentRules>;
