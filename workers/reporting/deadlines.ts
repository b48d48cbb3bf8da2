import type { Processor } from '../../src/services/jobs/processor';
import { REPORT_DEADLINES } from '../../src/services/reporting/jobs';
import { dueNotices, raiseNotices } from '../../src/services/reporting/notices';

export const deadlineProcessor: Processor = { type: REPORT_DEADLINES, run: raiseNotices, due: dueNotices };
