import type { Subject } from '../run';

export const marketSubjects: readonly Subject[] = [];
