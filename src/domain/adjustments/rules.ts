import { z } from 'zod';

export const adjustmentRules = z.strictObject({}).optional();
