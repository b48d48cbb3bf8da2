import type { JobType } from '../jobs/types';

export const adjustmentJobTypes: readonly JobType[] = [];
