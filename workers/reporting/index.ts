import type { Processor } from '../../src/services/jobs/processor';
import { dayCloseProcessor } from './day-close';
import { deadlineProcessor } from './deadlines';

export const reportingProcessors: readonly Processor[] = [dayCloseProcessor, deadlineProcessor];
