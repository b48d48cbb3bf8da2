import type { Scene } from './stage';

export const projectionScenes: readonly Scene[] = [];
