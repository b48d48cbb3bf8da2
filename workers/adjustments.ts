import { runActions } from '../src/services/adjustments/applying';
import { CORPORATE_ACTION, dueActions, type ActionParameters } from '../src/services/adjustments/jobs';
import type { Processor } from '../src/services/jobs/processor';

const corporateActionProcessor: Processor<ActionParameters> = {
  type: CORPORATE_ACTION,
  run: (_app, job) => job.change((desk) => runActions(desk, job)),
  due: dueActions,
};

export const adjustmentProcessors: readonly Processor[] = [corporateActionProcessor];
