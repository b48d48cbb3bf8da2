import { ProjectionResolver } from './resolver';

export const projectionResolvers = [ProjectionResolver] as const;
