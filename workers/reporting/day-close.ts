import type { Processor } from '../../src/services/jobs/processor';
import { closeDay } from '../../src/services/reporting/close';
import { DAY_CLOSE, type DayCloseParameters } from '../../src/services/reporting/jobs';
import { dueCloses } from '../../src/services/reporting/schedule';

export const dayCloseProcessor: Processor<DayCloseParameters> = { type: DAY_CLOSE, run: closeDay, due: dueCloses };
