import { z } from 'zod';
import { countField, decimalField, standing } from '../rules/dated';

const positive = decimalField.refine((value) => value.gt(0), 'must be above 0');
const share = positive.refine((value) => value.lte(1), 'must be at most 1. Write 6.7% as 0.067');
const month = countField.refine((value) => value <= 12, 'must be a month, 1 to 12');

const kind = z.strictObject({
  /** The share of the period's turnover that caps the figure. */
  liquidityThreshold: standing(share),
  /** A class gets the highest of these limits that its contract-equivalent number reaches, or else the lowest. */
  tiers: standing(z.array(countField).min(1)),
});

export const tieringRules = z.strictObject({
  formula: standing(
    z
      .strictObject({ issuedShare: share, turnoverFloor: share, turnoverCeiling: share })
      .refine((shares) => shares.turnoverFloor.lte(shares.turnoverCeiling), 'must not have a floor above its ceiling'),
  ),
  /** Turnover is counted from the first month to the last. The result starts in the year after. */
  timetable: standing(
    z
      .strictObject({ firstMonth: month, lastMonth: month, effectiveMonth: month })
      .refine(({ firstMonth, lastMonth }) => firstMonth <= lastMonth, 'must not end before it starts'),
  ),
  /** As multiples of the issued shares. */
  plausibleTurnover: standing(z.strictObject({ least: positive, most: positive })),
  options: kind,
  futures: kind,
});
