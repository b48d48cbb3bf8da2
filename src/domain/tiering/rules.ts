import { z } from 'zod';

export const tieringRules = z.strictObject({}).optional();
