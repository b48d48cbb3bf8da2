import type { Scene } from './stage';

export const marketScenes: readonly Scene[] = [];
