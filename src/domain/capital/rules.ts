import { z } from 'zod';

export const capitalRules = z.strictObject({}).optional();
