export const projectionEntities = [];
