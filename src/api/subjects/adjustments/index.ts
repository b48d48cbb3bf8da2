import { CorporateActionResolver } from './actions';
import { LineageResolver } from './lineage';
import { AdjustmentPreviewResolver } from './preview';

export const adjustmentResolvers = [AdjustmentPreviewResolver, CorporateActionResolver, LineageResolver] as const;
