import { RiskFileResolver } from './risk-files';

export const marginResolvers = [RiskFileResolver] as const;
