import { z } from 'zod';

export const reportingRules = z.strictObject({}).optional();
