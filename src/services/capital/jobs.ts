import type { JobType } from '../jobs/types';

export const capitalJobTypes: readonly JobType[] = [];
