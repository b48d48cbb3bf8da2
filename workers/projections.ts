import type { Processor } from '../src/services/jobs/processor';
import { PROJECTION, type ProjectionParameters } from '../src/services/projections/jobs';
import { dueProjection, surveyBook } from '../src/services/projections/survey';

const projectionProcessor: Processor<ProjectionParameters> = { type: PROJECTION, run: surveyBook, due: dueProjection };

export const projectionProcessors: readonly Processor[] = [projectionProcessor];
