import type { Scene } from './stage';

export const orderScenes: readonly Scene[] = [];
