import { z } from 'zod';
import type { AccessRule } from '../../domain/access';
import { isDate } from '../../domain/time';
import type { Lane } from '../../runtime/lanes';

/** A kind of job: who may ask for it, with what, and where it waits. Its processor is in `workers/`. */
export interface JobType<Parameters = unknown> {
  readonly kind: string;
  readonly description: string;
  readonly lane: Lane;
  readonly access: AccessRule;
  readonly parameters: z.ZodType<Parameters>;
}

export const NO_PARAMETERS = z.strictObject({});
export const dateParameter = z.string().refine(isDate, 'must be a date, YYYY-MM-DD');
export const WHOLE_BOOK_OPERATOR: AccessRule = { role: 'OPERATOR', wholeBook: true };
