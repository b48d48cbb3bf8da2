import type { Scene } from './stage';

export const reportingScenes: readonly Scene[] = [];
