import { ApprovalResolver } from './resolver';

export const approvalResolvers = [ApprovalResolver] as const;
