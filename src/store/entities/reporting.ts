export const reportingEntities = [];
