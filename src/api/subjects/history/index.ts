export const historyResolvers = [] as const;
