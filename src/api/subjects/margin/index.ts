export const marginResolvers = [] as const;
