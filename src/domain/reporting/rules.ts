import { z } from 'zod';
import { countField, standing, timeField } from '../rules/dated';

const MAX_BUSINESS_DAYS = 30;

export const reportingRules = z.strictObject({
  /** Counted from the trading day. */
  deadline: standing(
    z.strictObject({
      businessDays: countField.refine((days) => days <= MAX_BUSINESS_DAYS, `must be at most ${MAX_BUSINESS_DAYS}`),
      time: timeField,
    }),
  ),
  /** How long before its deadline an unfiled report raises REPORT_DUE. */
  reminderMinutes: standing(countField),
});
