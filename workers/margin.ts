import type { Processor } from '../src/services/jobs/processor';
import { adoptCompositeDeltas } from '../src/services/margin/composite-deltas';
import { COMPOSITE_DELTAS, type CompositeDeltaParameters } from '../src/services/margin/jobs';

const compositeDeltaProcessor: Processor<CompositeDeltaParameters> = {
  type: COMPOSITE_DELTAS,
  run: adoptCompositeDeltas,
};

export const marginProcessors: readonly Processor[] = [compositeDeltaProcessor];
