export const capitalEntities = [];
