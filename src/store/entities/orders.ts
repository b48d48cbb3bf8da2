export const orderEntities = [];
