import type { JobType } from '../jobs/types';

export const orderJobTypes: readonly JobType[] = [];
