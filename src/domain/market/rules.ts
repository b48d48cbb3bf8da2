import { z } from 'zod';

export const marketRules = z.strictObject({}).optional();
