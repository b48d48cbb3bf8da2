import type { Scene } from './stage';

export const capitalScenes: readonly Scene[] = [];
