export const projectionResolvers = [] as const;
