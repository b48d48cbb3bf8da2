import type { JobType } from '../jobs/types';

export const projectionJobTypes: readonly JobType[] = [];
