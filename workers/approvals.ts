import { APPROVAL_NOTICE } from '../src/services/approvals/jobs';
import { dueNotices, giveNotices } from '../src/services/approvals/notices';
import type { Processor } from '../src/services/jobs/processor';

export const approvalProcessors: readonly Processor[] = [{ type: APPROVAL_NOTICE, run: giveNotices, due: dueNotices }];
