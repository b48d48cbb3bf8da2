export const marketResolvers = [] as const;
