export const tieringResolvers = [] as const;
