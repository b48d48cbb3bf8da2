export const marketEntities = [];
