import { z } from 'zod';
import { dateParameter, type JobType } from '../jobs/types';

const parameters = z.strictObject({ date: dateParameter.optional() });
export type CompositeDeltaParameters = z.infer<typeof parameters>;

export const COMPOSITE_DELTAS: JobType<CompositeDeltaParameters> = {
  kind: 'COMPOSITE_DELTAS',
  description:
    'Loads the composite deltas of the risk parameter file in force, today or on `date`, as position-limit deltas.',
  lane: 'imports',
  access: { role: 'FEED', wholeBook: true },
  parameters,
};
