export const approvalResolvers = [] as const;
