import type { Subject } from '../run';

export const marginSubjects: readonly Subject[] = [];
