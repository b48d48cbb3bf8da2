import type { Scene } from './stage';

export const tieringScenes: readonly Scene[] = [];
