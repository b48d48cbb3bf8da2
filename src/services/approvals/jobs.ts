import type { JobType } from '../jobs/types';

export const approvalJobTypes: readonly JobType[] = [];
