export const marginEntities = [];
