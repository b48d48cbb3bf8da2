export const orderResolvers = [] as const;
