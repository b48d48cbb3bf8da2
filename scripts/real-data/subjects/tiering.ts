import type { Subject } from '../run';

export const tieringSubjects: readonly Subject[] = [];
