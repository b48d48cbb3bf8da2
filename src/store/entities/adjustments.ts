export const adjustmentEntities = [];
