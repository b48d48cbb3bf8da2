import { z } from 'zod';
import { MAX_DAYS_AHEAD } from '../../domain/projections/horizon';
import { WHOLE_BOOK_OPERATOR, type JobType } from '../jobs/types';

export interface ProjectionParameters {
  readonly days?: number | undefined;
}

export const PROJECTION: JobType<ProjectionParameters> = {
  kind: 'PROJECTION',
  description: 'Projects the whole book over the business days ahead, and raises the breaches that it finds.',
  lane: 'heavy',
  access: WHOLE_BOOK_OPERATOR,
  parameters: z.strictObject({ days: z.int().min(0).max(MAX_DAYS_AHEAD).optional() }),
};
