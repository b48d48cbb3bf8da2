import type { Processor } from '../src/services/jobs/processor';
import { closeDay } from '../src/services/reporting/close';
import { DAY_CLOSE, REPORT_DEADLINES, type DayCloseParameters } from '../src/services/reporting/jobs';
import { dueNotices, raiseNotices } from '../src/services/reporting/notices';
import { dueCloses } from '../src/services/reporting/schedule';

const dayCloseProcessor: Processor<DayCloseParameters> = { type: DAY_CLOSE, run: closeDay, due: dueCloses };

const deadlineProcessor: Processor = { type: REPORT_DEADLINES, run: raiseNotices, due: dueNotices };

export const reportingProcessors: readonly Processor[] = [dayCloseProcessor, deadlineProcessor];
