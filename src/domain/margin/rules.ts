import { z } from 'zod';

export const marginRules = z.strictObject({}).optional();
