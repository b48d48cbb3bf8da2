export const approvalEntities = [];
