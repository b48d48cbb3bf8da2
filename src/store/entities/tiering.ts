export const tieringEntities = [];
