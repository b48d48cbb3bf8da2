import { z } from 'zod';
import { countField, decimalField, standing } from '../rules/dated';

const MAX_NOTICE_DAYS = 250;

export const approvalRules = z.strictObject({
  maxExcess: standing(decimalField.refine((multiple) => multiple.gt(0), 'must be above 0')),
  noticeBusinessDays: standing(
    countField.refine((days) => days <= MAX_NOTICE_DAYS, `must be at most ${MAX_NOTICE_DAYS}`),
  ),
});
