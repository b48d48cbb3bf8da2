import { z } from 'zod';
import { readOptions } from '../../files/read-options';
import { dateParameter, type JobType } from '../jobs/types';

const flag = z.stringbool().or(z.boolean());

/** What a user may say of a file, in the route's query or the command's flags. */
export const importOptions = z.strictObject({
  /** What messages call the file. A rule file is stored under it. */
  name: z.string().max(128).optional(),
  date: dateParameter.optional(),
  asAt: z.string().optional(),
  allAccounts: flag.optional(),
  dryRun: flag.optional(),
  skipBadRows: flag.optional(),
  ...readOptions.shape,
});
export type ImportOptions = z.infer<typeof importOptions>;

const parameters = importOptions.extend({ kind: z.string() });
export type ImportParameters = z.infer<typeof parameters>;

export const IMPORT: JobType<ImportParameters> = {
  kind: 'IMPORT',
  description: 'Loads a file that was posted to /imports/KIND, whole or not at all.',
  lane: 'imports',
  access: { role: 'FEED' },
  parameters,
};
