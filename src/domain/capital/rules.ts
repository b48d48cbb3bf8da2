import { z } from 'zod';
import { countField, decimalField, provenanceFields, standing, timeField } from '../rules/dated';

const MAX_BUSINESS_DAYS = 250;

const factor = standing(decimalField.refine((value) => value.gt(0), 'must be above 0'));
const days = countField.refine((count) => count <= MAX_BUSINESS_DAYS, `must be at most ${MAX_BUSINESS_DAYS}`);
const reading = z.strictObject(provenanceFields);

export const capitalRules = z.strictObject({
  grossMultiple: factor,
  netMultiple: factor,
  nightMultiple: factor,
  /** Each dollar deposited or paid takes this many off the net margin in the T+1 session. */
  nightCoverMultiple: factor,
  /** Of the larger excess. Paying it buys the grace. */
  additionalMarginShare: factor,
  graceBusinessDays: standing(days),
  immediateBusinessDays: standing(days),
  apportionmentCutOff: standing(timeField),
  /** The deadline's own day counts as one day left. */
  reminders: standing(z.strictObject({ businessDaysLeft: z.array(days), at: timeField })),
  readings: z.strictObject({
    sinkAccounts: reading,
    separateAccounts: reading,
    graceCount: reading,
    oneClock: reading,
    balances: reading,
    carriedDifference: reading,
  }),
});

export type CapitalRules = z.infer<typeof capitalRules>;
