import { runImport } from '../src/services/imports/imports';
import { IMPORT, type ImportParameters } from '../src/services/imports/job';
import type { Processor } from '../src/services/jobs/processor';

export const importProcessor: Processor<ImportParameters> = { type: IMPORT, run: runImport };
