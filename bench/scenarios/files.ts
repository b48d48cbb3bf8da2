import type { Scenario } from '../harness/scenario';

export const filesScenarios: readonly Scenario[] = [];
