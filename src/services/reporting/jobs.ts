import type { JobType } from '../jobs/types';

export const reportingJobTypes: readonly JobType[] = [];
