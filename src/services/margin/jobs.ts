import type { JobType } from '../jobs/types';

export const marginJobTypes: readonly JobType[] = [];
