export const capitalResolvers = [] as const;
