import type { JobType } from '../jobs/types';

export const tieringJobTypes: readonly JobType[] = [];
