export const reportingResolvers = [] as const;
