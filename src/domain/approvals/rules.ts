import { z } from 'zod';

export const approvalRules = z.strictObject({}).optional();
