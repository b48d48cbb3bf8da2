import { workOutCloses } from '../../src/services/capital/closes';
import { CAPITAL_CLOSE } from '../../src/services/capital/jobs';
import { dueClose } from '../../src/services/capital/schedule';
import type { Processor } from '../../src/services/jobs/processor';

export const closeProcessor: Processor = {
  type: CAPITAL_CLOSE,
  run: workOutCloses,
  due: (app) => dueClose(app, CAPITAL_CLOSE),
};
