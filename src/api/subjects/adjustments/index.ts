export const adjustmentResolvers = [] as const;
